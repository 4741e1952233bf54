import {ended, events, json, pause, request, save} from './api.js';
import {drawCosts} from './chart.js';
import {badge, card, el, failure, notice, number, percent, scroller, seconds, show, svg, table} from './dom.js';

const figure = (name, value, note) => el('div', {class: 'card'}, el('dt', {}, name), el('dd', {}, el('strong', {}, value), el('small', {}, note)));

function figures({result, options}, schedule) {
  const before = result.baselines.as_submitted, saved = before > 0 ? 100 * (1 - result.objective / before) : 0;
  return [
    figure('Weighted tardiness', number(result.objective), result.optimal ? 'proved optimal' : `found after ${seconds(result.time_to_best_seconds)}`),
    figure('Against your order', percent(-saved), `${number(before)} as submitted, ${number(result.baselines.earliest_due_date)} by due date`),
    figure('Late jobs', `${schedule.totals.tardy_jobs} of ${schedule.jobs.length}`, `${number(schedule.totals.setup_time)} ${schedule.time_unit} of setups`),
    figure('Search time', seconds(result.elapsed_seconds), `seed ${options.seed}`),
    result.bounds.map(bound => figure(`PRD to ${bound.name}`, percent(bound.prd), `bound ${number(bound.value)}`)),
  ];
}

function scheduleTable({jobs}) {
  const time = field => job => job[`${field}_at`]?.replace(/T(\d\d:\d\d)(:00(?!\.))?/, ' $1') ?? number(job[field]);
  return table('Schedule', [
    ['#', job => job.position, 'number'], ['Job', job => job.id],
    ...jobs.some(job => job.family) ? [['Family', job => job.family]] : [],
    ['After', job => job.previous], ['Setup', job => number(job.setup), 'number'],
    ['Start', time('start'), 'number'], ['End', time('end'), 'number'], ['Due', time('due'), 'number'],
    ['Late by', job => job.tardiness > 0 && el('span', {class: 'late'}, number(job.tardiness)), 'number'],
    ['Weight', job => number(job.weight), 'number'], ['Cost', job => number(job.cost), 'number'],
  ], jobs);
}

export async function runPage({main, signal, id}) {
  const path = `/v1/runs/${id}`, history = [];
  let run = await json(path, {signal}), schedule, heard = performance.now();
  const status = el('span', {id: 'status', role: 'status'}), messages = el('div', {class: 'stack'}), numbers = el('dl', {class: 'figures', id: 'figures'});
  const chart = svg('svg', {class: 'chart', role: 'img', 'aria-label': 'The best cost against time'});
  const gantt = el('img', {id: 'gantt', alt: 'Gantt chart of the schedule in the table below'}), rows = el('div', {id: 'schedule'});
  const report = error => signal.aborted || show(messages, failure('That did not work', error)).removeAttribute('hidden');
  const stop = el('button', {class: 'stop', id: 'stop', onclick: () => request(`${path}/stop`, {method: 'POST'}).catch(report)}, 'Stop');
  const downloads = el('span', {class: 'row', hidden: ''}, ['xlsx', 'csv', 'svg', 'json'].map(format => el('button', {
    id: `download-${format}`, 'aria-label': `Download as ${format}`,
    onclick: () => save(`${path}/schedule?format=${format}`, `${run.instance_name || 'schedule'}-plan.${format}`).catch(report),
  }, `↓ ${format}`)));
  const plan = el('div', {class: 'stack', hidden: ''}, numbers, card('Best cost over time', chart), card('', scroller('Gantt chart', gantt)), card('Schedule', rows));
  show(main, el('div', {class: 'row'}, el('h1', {}, run.instance_name || 'Run'), status, stop, downloads), messages, plan);

  const draw = () => drawCosts(chart, history, run.result?.bounds ?? [],
    (run.result?.elapsed_seconds ?? 0) + (run.status === 'running' ? (performance.now() - heard) / 1000 : 0));

  async function render() {
    const changed = run.result && schedule?.objective !== run.result.objective;
    if (changed || run.result && ended(run.status)) {
      const picture = await (await request(`${path}/schedule?format=svg`, {signal})).blob();
      schedule = await json(`${path}/schedule`, {signal});
      URL.revokeObjectURL(gantt.src);
      gantt.src = URL.createObjectURL(picture);
      show(rows, scheduleTable(schedule));
    }
    if (status.textContent !== run.status) {
      show(status, badge(run.status));
      show(messages, notice('error', 'The run failed', run.error ? [run.error] : []), notice('warning', 'About your file', run.warnings));
      messages.hidden = !messages.hasChildNodes();
    }
    stop.hidden = ended(run.status);
    downloads.hidden = plan.hidden = !run.result;
    if (run.result) show(numbers, figures(run, schedule));
    draw();
  }

  async function follow() {
    for await (const {name, data} of events(`${path}/events`, signal)) {
      if (name === 'improved') history.push(data);
      if (name !== 'status') draw();
    }
  }

  addEventListener('resize', draw, {signal});
  follow().catch(report);
  await render();
  while (!ended(run.status) && !signal.aborted) {
    try {
      const next = await json(`${path}?wait=0.5`, {signal});
      [run, heard] = [next, performance.now()];
      await render();
    } catch (error) {
      if (error.status < 500 || ended(run.status)) throw error;
      show(status, badge('reconnecting'));
      await pause(1000);
    }
  }
}
