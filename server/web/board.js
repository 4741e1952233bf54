import {isFinal, json} from './api.js';
import {clockOf} from './clock.js';
import {el, failure, notice, show} from './dom.js';
import {Gantt} from './gantt.js';
import {lanesOf, matcher, orderOf, pinnedWith, planWith} from './lanes.js';
import {costOf, wordsOf} from './schedule.js';

/**
 * @template Answer
 * @param {string} path
 * @param {Api['EvaluationRequest'] | Api['RunRequest']} body
 * @returns {Promise<Answer>}
 */
const post = (path, body) =>
  json(path, {method: 'POST', headers: {'Content-Type': 'application/json'}, body: JSON.stringify(body)});

/** @type {(id: string, text: string, action: () => unknown) => HTMLButtonElement} */
export const button = (id, text, action) => el('button', {id, type: 'button', onclick: action}, text);

/**
 * price keeps the resources' turns where the move allows.
 * @param {Api['Run']} run
 * @param {Api['Schedule']} schedule
 * @param {Move} move
 * @returns {Promise<{trial: Api['EvaluationRequest'], score: Api['Score']}>}
 */
async function price(run, schedule, move) {
  /** @param {Api['EvaluationRequest']} trial */
  const scored = async trial => ({trial, score: await post(`/v1/instances/${run.instance_id}/score`, trial)});
  const plan = planWith(lanesOf(schedule), move);
  const resources = schedule.resources?.map(({id, sequence}) => ({
    id,
    sequence: sequence.filter(own => own !== move.row.id),
  }));
  try {
    return await scored({plan, resources});
  } catch (error) {
    if (!resources || !isFinal(error)) throw error;
    return scored({plan});
  }
}

/**
 * verdictOf says what a trial costs, and whom it makes late.
 * @param {Api['Schedule']} before
 * @param {Api['Score']} after
 */
function verdictOf(before, after) {
  const tardiness = new Map(after.late.map((id, at) => [id, after.tardiness[at]]));
  const later = before.jobs.filter(row => (tardiness.get(row.id) ?? 0) > row.tardiness).map(orderOf);
  const rise = Number((after.objective - before.objective).toFixed(6));
  const more = later.length > 8 ? ` and ${later.length - 8} more` : '';
  return [
    el(
      'p',
      {},
      el(
        'strong',
        {},
        `This trial costs ${costOf(before, after.objective)} (${rise >= 0 ? '+' : ''}${costOf(before, rise)}). `,
      ),
      later.length > 0
        ? `It makes these late, or later: ${later.slice(0, 8).join(', ')}${more}.`
        : 'It makes no job later past its due date.',
      ' The figures and lists elsewhere are still the run’s.',
    ),
    notice(
      'error',
      'It breaks rules',
      after.violations.slice(0, 8).map(violation => violation.message),
    ),
  ];
}

/** @type {(schedule: Api['Schedule'], row: Row) => string} */
function waitOf(schedule, {waited_for, running, previous, setup}) {
  /** @type {Record<string, string>} */
  const texts = {
    now: 'starts at once',
    machine: [previous && `follows ${previous}`, setup > 0 && `needs its ${wordsOf(schedule).setup.toLowerCase()}`]
      .filter(Boolean)
      .join(' and '),
    release: 'waited for its release',
    closed: 'waited for the machine to open',
  };
  return running ? 'is running' : (texts[waited_for?.kind ?? 'now'] ?? `waited for ${waited_for?.id}`);
}

/**
 * @param {Api['Schedule']} schedule
 * @param {Row[]} rows
 */
function orderDetail(schedule, rows) {
  const clock = clockOf(schedule),
    last = rows[rows.length - 1];
  const facts = [
    last.family,
    last.due != null && `due ${clock.text(last.due, true)}`,
    ...Object.entries(last.attributes ?? {}).map(pair => pair.join(': ')),
  ];
  return [
    el('p', {}, el('strong', {}, orderOf(last)), ' ', facts.filter(Boolean).join(' · ')),
    el(
      'ul',
      {},
      rows.map(row =>
        el(
          'li',
          {},
          `${row.id}${row.machine ? ` on ${row.machine}` : ''}, ${clock.text(row.start)} to ${clock.text(row.end, true)}`,
          row.resources?.length ? `, with ${row.resources.join(', ')}` : '',
          `: ${waitOf(schedule, row)}.`,
        ),
      ),
    ),
    last.why_late && el('p', {class: 'late'}, last.why_late),
  ];
}

/**
 * board is the chart with its search, its trials and its pins.
 * @param {Api['Run']} run
 * @param {{search: (query: string) => void, report: (row: Row, status: string) => void, view: (from: number, to: number) => void}} on
 */
export function board(run, on) {
  /** @type {Api['Schedule'][]} The run's, and then each trial's. */
  let plans = [];
  /** @type {Api['Score'][]} Each trial's. */
  const scores = [];
  const pins = new Set([
    ...(run.options.pinned ?? []),
    ...(run.options.pinned_plan ?? []).flatMap(own => own.sequence),
  ]);
  let pricing = false;
  const current = () => plans[plans.length - 1];
  const gantt = new Gantt('gantt', 'The plan. Arrow keys choose an operation, and with Shift they move it.', {
    select,
    move,
    view: on.view,
  });
  const detail = el('div', {id: 'detail', 'aria-live': 'polite'}),
    verdict = el('div', {id: 'trial', class: 'stack', 'aria-live': 'polite'}),
    count = el('small', {id: 'found', 'aria-live': 'polite'});
  const search = el('input', {
    id: 'search',
    type: 'search',
    placeholder: 'Find an id or attribute',
    'aria-label': 'Find an id or attribute. Enter goes to the next.',
    oninput: find,
    onkeydown: (/** @type {KeyboardEvent} */ event) => event.key === 'Enter' && selectNextFound(),
  });
  const undo = button('undo', 'Undo', () => !pricing && scores.pop() && plans.pop() && refresh());
  const keep = button('keep', 'Keep as a run', () => submit(new Set(current().jobs.map(row => row.id))));
  const around = button('around', 'Solve the rest', () => submit(gantt.marks.pinned));
  const pin = button('pin', 'Pin', togglePin);
  const reports = ['running', 'done'].map(status =>
    button(`mark-${status}`, `Mark ${status}`, () => gantt.marks.selected && on.report(gantt.marks.selected, status)),
  );

  /** @param {Row} [row] */
  function select(row) {
    const rows = row ? current().jobs.filter(other => orderOf(other) === orderOf(row)) : [];
    Object.assign(gantt.marks, {selected: row, due: rows.at(-1)?.due});
    show(detail, row && orderDetail(current(), rows));
    for (const control of [pin, ...reports]) control.hidden = !row;
    pin.textContent = row && gantt.marks.pinned.has(row.id) ? 'Unpin' : 'Pin, with all before it';
    if (row) gantt.reveal(row);
    gantt.draw();
  }

  function find() {
    const found = search.value.trim() ? current().jobs.filter(matcher(search.value)) : undefined;
    gantt.marks.found = found && new Set(found.map(row => row.id));
    count.textContent = found ? `${found.length} found` : '';
    gantt.draw();
    on.search(search.value);
  }

  function selectNextFound() {
    const found = current().jobs.filter(row => gantt.marks.found?.has(row.id));
    select(found[(found.findIndex(row => row.id === gantt.marks.selected?.id) + 1) % found.length]);
  }

  function refresh(chosen = gantt.marks.selected?.id) {
    gantt.marks.pinned = pinnedWith(current(), pins);
    gantt.show(current());
    show(verdict, scores.length > 0 && verdictOf(plans[0], scores[scores.length - 1]));
    undo.hidden = keep.hidden = plans.length === 1;
    around.hidden = pins.size === 0;
    select(current().jobs.find(row => row.id === chosen));
  }

  function togglePin() {
    const id = gantt.marks.selected?.id ?? '';
    if (!gantt.marks.pinned.has(id)) pins.add(id);
    else {
      // Any pin behind it would hold it still.
      const {start = 0} = gantt.marks.selected ?? {};
      for (const row of current().jobs) if (row.start >= start) pins.delete(row.id);
    }
    refresh();
  }

  /** @param {Move} wanted */
  async function move(wanted) {
    if (pricing) return;
    pricing = true;
    try {
      const {trial, score} = await price(run, current(), wanted);
      show(verdict, verdictOf(plans[0], score));
      /** @type {Api['Evaluation']} */
      const {schedule} = await post(`/v1/instances/${run.instance_id}/evaluate`, trial);
      plans.push(schedule);
      scores.push(score);
      refresh(wanted.row.id);
    } catch (error) {
      show(verdict, failure(`${wanted.row.id} cannot go there`, error));
    }
    pricing = false;
  }

  /** @param {Set<string>} pinned */
  async function submit(pinned) {
    const whole = pinned.size === current().jobs.length;
    const lanes = lanesOf(current()).map(({id, rows}) => ({
      id,
      sequence: rows.map(row => row.id).filter(own => pinned.has(own)),
    }));
    const resources = whole ? (current().resources ?? []).map(({id, sequence}) => ({id, sequence})) : [];
    const {time_limit, iterations, move_weight, labels} = run.options;
    const options = {
      from_run: run.id,
      pinned_plan: [...lanes, ...resources],
      move_weight,
      labels,
      ...(whole ? {iterations: 1} : {time_limit, iterations}),
    };
    try {
      /** @type {Api['Run']} */
      const made = await post('/v1/runs', {instance_id: run.instance_id, options});
      location.hash = `#/runs/${made.id}`;
    } catch (error) {
      show(verdict, failure('That could not be solved', error));
    }
  }

  const element = el(
    'section',
    {class: 'card stack', id: 'board'},
    el(
      'div',
      {class: 'row'},
      search,
      count,
      button('zoom-in', 'Zoom in', () => gantt.zoom(0.5)),
      button('zoom-out', 'Zoom out', () => gantt.zoom(2)),
      button('fit', 'Fit', () => gantt.fit()),
    ),
    gantt.canvas,
    el(
      'small',
      {},
      'Grey is closed, and a thin bar a setup or a drive. Late work has ! and a line below; pinned or running (▸) work a line above. ',
      'Drag a bar, or use Shift and an arrow key, to try a move. Drag the ground to pan. + and − zoom, as does Ctrl with the wheel.',
    ),
    verdict,
    detail,
    el('div', {class: 'row'}, pin, reports, undo, keep, around),
  );
  return {
    element,
    /** @param {Api['Schedule']} schedule */
    show(schedule) {
      plans = [schedule, ...plans.slice(1)];
      refresh();
    },
    /** @param {string} id */
    choose(id) {
      select(current().jobs.find(row => row.id === id));
      gantt.canvas.focus();
    },
  };
}
