import {ended, improvements, isFinal, json, pause, request, save} from './api.js';
import {board} from './board.js';
import {changeForm} from './changes.js';
import {drawCosts} from './chart.js';
import {badge, card, el, failure, find, notice, number, percent, seconds, show, showInPlace, svg} from './dom.js';
import {driverSheets} from './drivers.js';
import {Gantt} from './gantt.js';
import {comparisonTables, historyOf, lateTable, loadTable} from './insights.js';
import {matcher} from './lanes.js';
import {leftOpen, warningsOf} from './notices.js';
import {routeMap} from './routes.js';
import {
  costOf,
  dutiesTable,
  inShownUnit,
  objectiveName,
  ordersTable,
  scheduleTable,
  shownUnit,
  wordsOf,
} from './schedule.js';

/** @type {(name: string, value: Child, note: Child) => HTMLElement} */
const figure = (name, value, note) =>
  el('div', {class: 'card'}, el('dt', {}, name), el('dd', {}, el('strong', {}, value), el('small', {}, note)));

/** @param {Api['Options']} options */
const hasPins = ({pinned, pinned_plan, pin_until}) =>
  Boolean(pinned?.length || pinned_plan?.length || pin_until != null);

/**
 * @param {Api['Result']} result
 * @param {Api['Options']} options
 */
function rulesTitle({optimal}, options) {
  if (hasPins(options)) return `No plan with these pins ${optimal ? 'keeps' : 'was found that keeps'} the rules`;
  return optimal
    ? 'No plan can keep the rules. This one breaks them least'
    : 'This plan breaks rules, and none was found that keeps them';
}

/**
 * @param {Api['Result']} result
 * @param {Api['Options']} options
 * @param {Api['Schedule']} schedule
 */
function verdict(result, options, schedule) {
  if (result.optimal && leftOpen(result.notices).length > 0) return 'the best for what was read: see the points above';
  if (result.optimal && hasPins(options)) return 'the least cost that the pins allow';
  const setupsAreFree = result.setup_time > 0 && !/setups|driving/i.test(objectiveName(schedule));
  if (result.optimal) return `proved optimal${setupsAreFree ? ' in cost; less setup time may be possible' : ''}`;
  if (result.lower_bound == null) return `found after ${seconds(result.time_to_best_seconds)}`;
  if (Number(result.lower_bound) === 0) return 'no lower bound above 0 is known';
  // The gap is a share of the objective, and this is a share of the bound.
  const excess = Math.ceil(1e4 * (result.objective / result.lower_bound - 1) - 1e-9) / 100;
  return `at most ${number(excess)}% above the best possible`;
}

/**
 * @param {Api['Result']} result
 * @param {Api['Options']} options
 * @param {Api['Schedule']} schedule
 */
function figures(result, options, schedule) {
  const before = result.baselines.as_submitted,
    saved = before > 0 ? 100 * (1 - result.objective / before) : 0;
  return [
    figure(objectiveName(schedule), costOf(schedule, result.objective), verdict(result, options, schedule)),
    figure(
      'Against your order',
      percent(-saved),
      `${costOf(schedule, before)} as submitted, ${costOf(schedule, result.baselines.earliest_due_date)} by due date`,
    ),
    figure(
      `Late ${wordsOf(schedule).jobs}`,
      `${schedule.totals.tardy_jobs} of ${(schedule.orders ?? schedule.jobs).length}`,
      `${inShownUnit(schedule, schedule.totals.setup_time)} ${shownUnit(schedule)} of ${wordsOf(schedule).setups}`,
    ),
    result.moved && figure(`Moved ${wordsOf(schedule).jobs}`, result.moved.length, 'against the earlier plan'),
    figure(
      'Search time',
      seconds(result.elapsed_seconds),
      [`seed ${options.seed}`, ...(result.method ?? [])].join(', '),
    ),
    result.bounds.map(bound => figure(`PRD to ${bound.name}`, percent(bound.prd), `bound ${number(bound.value)}`)),
  ];
}

/**
 * The earlier run may have been deleted since.
 * @param {Api['Run']} run
 * @param {AbortSignal} signal
 * @returns {Promise<Api['Schedule'] | null>}
 */
async function earlierSchedule({parent_id, options}, signal) {
  const id = parent_id ?? options.from_run;
  if (!id) return null;
  try {
    return await json(`/v1/runs/${encodeURIComponent(id)}/schedule`, {signal});
  } catch {
    return null;
  }
}

/** @param {Visit} visit */
export async function runPage({main, signal, id}) {
  const path = `/v1/runs/${id}`;
  /** @type {Api['Improvement'][]} */
  const history = [];
  /** @type {Api['Run']} */
  let run = await json(path, {signal});
  /** @type {Api['Schedule'] | undefined} */
  let schedule;
  let heard = performance.now();
  const status = el('span', {id: 'status', role: 'status'}),
    messages = el('div', {class: 'stack'}),
    numbers = el('dl', {class: 'figures', id: 'figures'});
  const chart = svg('svg', {class: 'chart', role: 'img', 'aria-label': 'The best cost against time'});
  const rows = el('div', {id: 'schedule'});
  /** @param {unknown} error */
  const report = error =>
    signal.aborted || show(messages, failure('That did not work', error)).removeAttribute('hidden');
  const stop = el(
    'button',
    {class: 'stop', id: 'stop', onclick: () => request(`${path}/stop`, {method: 'POST'}).catch(report)},
    'Stop',
  );
  const downloads = el(
    'span',
    {class: 'row', hidden: ''},
    ['xlsx', 'csv', 'svg', 'geojson', 'json'].map(format =>
      el(
        'button',
        {
          id: `download-${format}`,
          'aria-label': `Download as ${format}`,
          onclick: () =>
            save(`${path}/schedule?format=${format}`, `${run.instance_name || 'schedule'}-plan.${format}`).catch(
              report,
            ),
        },
        `↓ ${format}`,
      ),
    ),
    el('a', {class: 'button', id: 'again', href: `#/again/${id}`}, 'Plan again'),
  );
  const [rules, moves, late, load, orders, duties, today, family, map, sheets] =
    'violations moves late load orders duties change history routes sheets'
      .split(' ')
      .map(name => el('div', {id: name, hidden: ''}));
  const earlier = await earlierSchedule(run, signal);
  const before = new Gantt('gantt-before', 'The earlier plan', {});
  if (earlier) before.show(earlier);
  /** @type {ReturnType<typeof changeForm> | undefined} */
  let changes;
  let query = '';
  const planner = board(run, {
    search: text => {
      query = text;
      showLists();
    },
    report: (row, progress) => changes?.report(row, progress),
    view: (from, to) =>
      earlier?.start_at === schedule?.start_at &&
      earlier?.time_unit === schedule?.time_unit &&
      before.view(from, to, false),
  });
  const scheduleCard = card('Schedule', rows);
  const plan = el(
    'div',
    {class: 'stack', hidden: ''},
    rules,
    numbers,
    map,
    planner.element,
    sheets,
    earlier && card('The earlier plan', before.canvas),
    today,
    moves,
    late,
    load,
    orders,
    scheduleCard,
    duties,
    family,
    card('Best cost over time', chart),
  );

  function showLists() {
    if (!schedule) return;
    const matches = matcher(query);
    const found = query.trim() ? {...schedule, jobs: schedule.jobs.filter(matches)} : schedule;
    const reasons = lateTable(found, planner.choose);
    showInPlace(rows, scheduleTable(found));
    showInPlace(late, reasons && card(`Late ${wordsOf(schedule).jobs}`, reasons));
    showInPlace(
      orders,
      schedule.orders && card('Jobs', ordersTable({...schedule, orders: schedule.orders.filter(matches)})),
    );
  }

  /** @param {Api['Result']} result */
  async function showPlan(result) {
    const latest = /** @type {Api['Schedule']} */ (await json(`${path}/schedule`, {signal}));
    schedule = latest;
    planner.show(latest);
    showLists();
    const drawn = routeMap(latest, planner.choose);
    showInPlace(map, drawn && card('Routes', drawn));
    showInPlace(sheets, latest.travel && driverSheets(latest));
    scheduleCard.hidden = Boolean(latest.travel && !latest.orders);
    find('#download-geojson', HTMLElement).hidden = latest.jobs.some(row => row.location?.latitude == null);
    changes ??= changeForm(run, latest);
    if (today.hidden) showInPlace(today, changes.element);
    showInPlace(load, card('Load', loadTable(latest)));
    showInPlace(duties, latest.resources && card('People and tools', dutiesTable(latest)));
    showInPlace(
      rules,
      notice(
        'error',
        rulesTitle(result, run.options),
        latest.violations.map(violation => violation.message),
      ),
    );
    if (!earlier) return;
    /** @type {Api['Comparison']} */
    const comparison = await json(
      `/v1/runs/${encodeURIComponent(run.parent_id ?? run.options.from_run ?? '')}/compare/${id}`,
      {signal},
    );
    showInPlace(moves, card('What moved', comparisonTables(latest, comparison)));
  }

  show(
    main,
    el('div', {class: 'row'}, el('h1', {}, run.instance_name || 'Run'), status, stop, downloads),
    messages,
    plan,
  );

  const draw = () =>
    drawCosts(
      chart,
      history,
      run.result?.bounds ?? [],
      (run.result?.elapsed_seconds ?? 0) + (run.status === 'running' ? (performance.now() - heard) / 1000 : 0),
    );

  async function render() {
    const changed =
      run.result &&
      (schedule?.objective !== run.result.objective || schedule.totals.setup_time !== run.result.setup_time);
    if (run.result && (changed || ended(run.status))) await showPlan(run.result);
    if (status.textContent !== run.status || changed) {
      show(status, badge(run.status));
      show(messages, notice('error', 'The run failed', run.error ? [run.error] : []), warningsOf(run));
      messages.hidden = !messages.hasChildNodes();
    }
    stop.hidden = ended(run.status);
    downloads.hidden = plan.hidden = !run.result;
    if (run.result && schedule) show(numbers, figures(run.result, run.options, schedule));
    draw();
  }

  async function follow() {
    for await (const step of improvements(`${path}/events`, signal)) {
      history.push(step);
      draw();
    }
  }

  addEventListener('resize', draw, {signal});
  follow().catch(report);
  historyOf(run, signal).then(list => showInPlace(family, list && card('History', list)), report);
  await render();
  while (!ended(run.status) && !signal.aborted) {
    try {
      run = await json(`${path}?wait=0.5`, {signal});
      heard = performance.now();
      await render();
    } catch (error) {
      if (isFinal(error) || ended(run.status)) throw error;
      show(status, badge('reconnecting'));
      await pause(1000);
    }
  }
}
