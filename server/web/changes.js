import {json} from './api.js';
import {button} from './board.js';
import {clockOf} from './clock.js';
import {el, failure, notice, show} from './dom.js';
import {orderOf} from './lanes.js';
import {wordsOf} from './schedule.js';

/** @type {(label: string, control: HTMLElement) => HTMLElement} */
const field = (label, control) => el('label', {}, label, control);

/** @type {(id: string, values: string[]) => HTMLSelectElement} */
const choice = (id, values) =>
  el(
    'select',
    {id},
    values.map(value => el('option', {value}, value)),
  );

/**
 * @param {Api['Schedule']} schedule
 * @param {Api['Promise']} promise
 */
function promiseText(schedule, {end, exact, rush, warnings}) {
  const clock = clockOf(schedule);
  const delays = rush?.delays.length
    ? `makes these late, or later: ${rush.delays.slice(0, 12).join(', ')}${rush.delays.length > 12 ? ', …' : ''}`
    : 'makes no job late';
  return [
    el(
      'p',
      {},
      end == null
        ? 'No place was found that keeps the rules and harms no other job.'
        : `In the plan above, without harm to others, it can end ${clock.text(end, true)}${exact ? '' : ', perhaps earlier'}.`,
    ),
    rush && el('p', {}, `If it goes first, it ends ${clock.text(rush.end, true)}, and ${delays}.`),
    notice('warning', 'Assumed', warnings),
  ];
}

/**
 * changeForm gathers what has happened, and plans again with it.
 * @param {Api['Run']} run
 * @param {Api['Schedule']} schedule
 */
export function changeForm(run, schedule) {
  const path = `/v1/runs/${run.id}`,
    unit = schedule.time_unit;
  /** @type {Change[]} */
  const changes = [];
  const list = el('div', {id: 'changes', class: 'row'}),
    answer = el('div', {id: 'answer', class: 'stack', 'aria-live': 'polite'});
  /** @param {string} id */
  const moment = id => el('input', {id, type: schedule.start_at ? 'datetime-local' : 'number', step: 'any'});
  /** @param {HTMLInputElement} input */
  const valueIn = ({value, type}) => (value === '' ? undefined : type === 'number' ? Number(value) : value);
  /** @param {string} name */
  const timed = name => (schedule.start_at ? name : `${name}, in ${unit}`);
  const machines = (schedule.machines ?? []).map(own => own.id).filter(Boolean);
  const families = [...new Set(schedule.jobs.flatMap(row => row.family ?? []))].sort();

  function showChanges() {
    show(
      list,
      changes.map((change, at) =>
        el(
          'button',
          {
            class: 'chip',
            'aria-label': `Take back: ${change.text}`,
            onclick: () => changes.splice(at, 1) && showChanges(),
          },
          `${change.text} ✕`,
        ),
      ),
    );
  }

  /** @param {Change} change */
  function add(change) {
    changes.push(change);
    element.open = true;
    show(answer);
    showChanges();
  }

  /** @param {() => Promise<unknown> | unknown} action */
  const guarded = action => async () => {
    try {
      await action();
    } catch (error) {
      show(answer, failure('That did not work', error));
    }
  };

  const now = moment('now'),
    from = moment('period-from'),
    to = moment('period-to'),
    due = moment('rush-due');
  const machine = choice('period-machine', [`All ${wordsOf(schedule).machine.toLowerCase()}s`, ...machines]);
  /** @param {'closed' | 'open'} kind */
  function addPeriod(kind) {
    const period = {from: valueIn(from), to: valueIn(to)};
    if (period.from == null || period.to == null) throw new Error('Give both From and To.');
    const calendar = {[kind]: [{from: period.from, to: period.to}]};
    const text = `${machine.value} ${kind} from ${from.value} to ${to.value}`.replace(/(\d)T(\d)/g, '$1 $2');
    const chosen = machine.selectedIndex > 0 ? [machine.value] : machines;
    add(chosen.length > 0 ? {text, machines: chosen.map(id => ({id, calendar}))} : {text, calendar});
  }

  const id = el('input', {id: 'rush-id'}),
    family = choice('rush-family', families),
    length = el('input', {id: 'rush-time', type: 'number', min: 0, step: 'any'}),
    weight = el('input', {id: 'rush-weight', type: 'number', min: 0, step: 'any', value: 1});
  const on = choice('rush-machine', [`Any ${wordsOf(schedule).machine.toLowerCase()}`, ...machines]);
  const place = el('input', {id: 'rush-place', placeholder: '52.53, 13.33'}),
    load = el('input', {id: 'rush-load', type: 'number', min: 0, step: 'any'});
  const known = schedule.jobs.find(row => row.location)?.location;
  function coordinates() {
    if (!known) return {};
    const [first, second, rest] = place.value
      .split(/[,;\s]+/)
      .filter(Boolean)
      .map(Number);
    if (!Number.isFinite(first + second) || rest != null)
      throw new Error('Give its place as two numbers, such as 52.53, 13.33.');
    return known.latitude == null ? {x: first, y: second} : {latitude: first, longitude: second};
  }
  function rush() {
    if (!id.value.trim() || !length.value) throw new Error('Give the order an id and a duration.');
    if (schedule.jobs.some(row => orderOf(row) === id.value.trim()))
      throw new Error(`${id.value} is in the plan already.`);
    return {
      id: id.value.trim(),
      ...coordinates(),
      load: load.value ? Number(load.value) : undefined,
      family: family.value || undefined,
      processing_time: Number(length.value),
      due_date: valueIn(due),
      weight: Number(weight.value || 1),
      machines: on.selectedIndex > 0 ? [on.value] : undefined,
    };
  }
  const ask = async () =>
    show(answer, promiseText(schedule, await json(`${path}/promise`, {method: 'POST', body: JSON.stringify(rush())})));

  const files = el('input', {id: 'export', type: 'file', multiple: ''});
  const pinCount = (run.options.pinned ?? run.options.pinned_plan?.flatMap(own => own.sequence) ?? []).length;
  const pins = pinCount > 0 ? choice('pins', ['Release them', 'Keep them']) : undefined;
  if (pins && pinCount < schedule.jobs.length) pins.selectedIndex = 1;

  async function replan() {
    const form = new FormData(),
      query = new URLSearchParams();
    for (const file of files.files ?? []) form.append('file', file);
    if (form.has('file') && changes.length > 0)
      throw new Error('Plan with the export first, and then add these changes to that plan.');
    if (now.value) query.set('now', now.value);
    if (pins?.selectedIndex === 0) query.set('pinned_plan', '[]');
    const body = form.has('file') ? form : JSON.stringify(documentOf(changes));
    /** @type {Api['Run']} */
    const made = await json(`${path}/replan?${query}`, {method: 'POST', body});
    location.hash = `#/runs/${made.id}`;
  }

  const element = el(
    'details',
    {class: 'card', id: 'today'},
    el('summary', {}, el('strong', {}, 'What has changed, and what if')),
    el(
      'div',
      {class: 'stack'},
      el(
        'div',
        {class: 'fields'},
        field(timed('Now'), now),
        field('Today’s export', files),
        pins && field('This run’s pins', pins),
      ),
      el('h2', {}, 'A breakdown, or an extra shift'),
      el(
        'div',
        {class: 'fields'},
        field(wordsOf(schedule).machine, machine),
        field(timed('From'), from),
        field(timed('To'), to),
      ),
      el(
        'div',
        {class: 'row'},
        button(
          'close',
          'Close it',
          guarded(() => addPeriod('closed')),
        ),
        button(
          'open',
          'Add a shift',
          guarded(() => addPeriod('open')),
        ),
      ),
      el('h2', {}, schedule.travel ? 'A new stop' : 'A new order of one operation'),
      el(
        'div',
        {class: 'fields'},
        field('Id', id),
        families.length > 0 && field('Family', family),
        field(`Duration, in ${unit}`, length),
        machines.length > 1 && field('On', on),
        known && field(known.latitude == null ? 'x, y' : 'Latitude, longitude', place),
        schedule.jobs.some(row => row.load) && field('Load', load),
        field(timed('Due'), due),
        field('Weight', weight),
      ),
      el(
        'div',
        {class: 'row'},
        button('promise', 'When could it end?', guarded(ask)),
        button(
          'add-rush',
          'Add it',
          guarded(() => add({text: `New order ${id.value}`, job: rush()})),
        ),
      ),
      answer,
      list,
      el(
        'div',
        {class: 'row'},
        el('button', {class: 'primary', id: 'replan', onclick: guarded(replan)}, 'Plan with these changes'),
      ),
    ),
  );

  /** @type {(row: Row, status: string) => void} */
  function report(row, status) {
    const progress = {status, machine: row.machine};
    const job =
      row.job && row.job !== row.id
        ? {id: row.job, operations: [{id: row.id.slice(row.job.length + 1), ...progress}]}
        : {id: row.id, ...progress};
    add({text: `${row.id} is ${status}`, job});
  }
  return {element, report};
}

/**
 * documentOf joins the changes that name one job or machine.
 * @param {Change[]} changes
 */
function documentOf(changes) {
  /** @type {(a?: Api['Calendar'], b?: Api['Calendar']) => Api['Calendar'] | undefined} */
  function both(a, b) {
    if (!a || !b) return a ?? b;
    const closed = [...(a.closed ?? []), ...(b.closed ?? [])],
      open = [...(a.open ?? []), ...(b.open ?? [])];
    return {closed: closed.length > 0 ? closed : undefined, open: open.length > 0 ? open : undefined};
  }
  /** @type {Map<string | undefined, Api['Job']>} */
  const jobs = new Map();
  /** @type {Map<string, Api['Machine']>} */
  const machines = new Map();
  /** @type {Api['Calendar'] | undefined} */
  let calendar;
  for (const {job, ...change} of changes) {
    calendar = both(calendar, change.calendar);
    for (const own of change.machines ?? [])
      machines.set(own.id, {id: own.id, calendar: both(machines.get(own.id)?.calendar, own.calendar)});
    if (!job) continue;
    const others = jobs.get(job.id)?.operations?.filter(step => step.id !== job.operations?.[0].id) ?? [];
    jobs.set(job.id, {...jobs.get(job.id), ...job, operations: job.operations && [...others, ...job.operations]});
  }
  return {
    calendar,
    jobs: jobs.size > 0 ? [...jobs.values()] : undefined,
    machines: machines.size > 0 ? [...machines.values()] : undefined,
  };
}
