import {clockOf, secondsIn} from './clock.js';
import {el, longTable, number} from './dom.js';

/** @param {Api['Schedule']} schedule */
export const shownUnit = schedule => (schedule.travel ? 'minutes' : (schedule.shown_unit ?? schedule.time_unit));

/**
 * wordsOf are a dispatcher's for routes.
 * @param {Api['Schedule']} schedule
 */
export const wordsOf = ({travel}) =>
  travel
    ? {job: 'Stop', jobs: 'stops', setup: 'Drive', setups: 'driving', machine: 'Vehicle'}
    : {job: 'Job', jobs: 'jobs', setup: 'Setup', setups: 'setups', machine: 'Machine'};

/**
 * inShownUnit formats a time in the unit that the planner's file uses, and for routes in whole minutes.
 * @param {Api['Schedule']} schedule
 * @param {number | undefined} time
 */
export function inShownUnit(schedule, time) {
  if (time == null || !(schedule.shown_unit || schedule.travel)) return number(time);
  const shown = (time * secondsIn[schedule.time_unit]) / secondsIn[shownUnit(schedule)];
  return number(Number(shown.toFixed(schedule.travel ? 0 : 3)));
}

/** @type {(schedule: Api['Schedule'], cost: number) => string} */
export const costOf = ({travel}, cost) => number(travel ? Math.round(10 * cost) / 10 : cost);

/**
 * objectiveName lists the parts of the objective.
 * @param {Api['Schedule']} schedule
 */
export function objectiveName({jobs, objective, totals, travel}) {
  const rest = jobs.reduce(
    (left, job) => left - job.cost,
    objective - (totals.makespan_cost ?? 0) - (totals.use_cost ?? 0),
  );
  const setups = rest > 1e-6 * (jobs.length + objective / 1e6),
    dated = jobs.some(job => job.due != null);
  if (totals.makespan_cost != null && !setups && !dated && !totals.use_cost)
    return totals.makespan_cost === totals.makespan ? 'Makespan' : 'Weighted makespan';
  const parts = [
    (dated || !travel || !setups) && (travel ? 'lateness' : 'weighted tardiness'),
    setups && (travel ? 'driving' : 'setups'),
    totals.makespan_cost != null && 'makespan',
    totals.use_cost && (travel ? 'vehicles' : 'costs of use'),
  ];
  return parts
    .filter(Boolean)
    .join(', ')
    .replace(/, ([^,]*)$/, ' and $1')
    .replace(/^./, first => first.toUpperCase());
}

/**
 * moments returns a function that prefers the date.
 * @param {Api['Schedule']} schedule
 * @returns {(time: number | undefined, ends: boolean) => string}
 */
function moments(schedule) {
  const clock = clockOf(schedule);
  return (time, ends) => (clock.dated && time != null ? clock.text(time, ends) : inShownUnit(schedule, time));
}

/** @typedef {Api['ScheduledJob'] | Api['ScheduledOrder']} Timed */

/**
 * @param {Api['Schedule']} schedule
 * @returns {Column<Timed>[]}
 */
function timeColumns(schedule) {
  const moment = moments(schedule),
    unit = schedule.start_at ? '' : `, ${shownUnit(schedule)}`;
  /** @type {(field: 'start' | 'end' | 'due') => (row: Timed) => string} */
  const time = field => row => moment(row[field], field !== 'start');
  return [
    [`Start${unit}`, time('start'), 'number moment'],
    [`End${unit}`, time('end'), 'number moment'],
    [`Due${unit}`, time('due'), 'number moment'],
    [
      `Late by, ${shownUnit(schedule)}`,
      row => row.tardiness > 0 && el('span', {class: 'late'}, inShownUnit(schedule, row.tardiness)),
      'number',
    ],
  ];
}

/** @type {Column<Timed>[]} */
const costColumns = [
  ['Weight', row => number(row.weight), 'number'],
  ['Cost', row => number(row.cost), 'number'],
];

/**
 * @param {Api['Schedule']} schedule
 * @returns {Column<{attributes?: Record<string, string>}>[]}
 */
export function attributeColumns({jobs}) {
  const names = new Set(jobs.flatMap(job => Object.keys(job.attributes ?? {})));
  return [...names].sort().map(name => [name, row => new Map(Object.entries(row.attributes ?? {})).get(name)]);
}

/** @param {Api['Schedule']} schedule */
export function ordersTable(schedule) {
  const machines = new Map(schedule.jobs.map(job => [job.id, job.machine]));
  /** @type {Column<Api['ScheduledOrder']>[]} */
  const columns = [
    ['Job', order => order.id],
    ['Way', order => order.operations.map(id => machines.get(id)).join(' → ')],
    ...timeColumns(schedule),
    ...costColumns,
    ...attributeColumns(schedule),
  ];
  return longTable('Jobs', columns, schedule.orders ?? []);
}

/** @param {Api['Schedule']} schedule */
export function dutiesTable(schedule) {
  const machines = new Map(schedule.jobs.map(job => [job.id, job.machine]));
  const moment = moments(schedule);
  const duties = (schedule.resources ?? []).flatMap(resource => resource.duties.map(duty => ({resource, ...duty})));
  return longTable(
    'People and tools',
    [
      ['Resource', duty => duty.resource.id],
      ['Job', duty => duty.id],
      ['Machine', duty => machines.get(duty.id)],
      ['For', duty => [duty.setup && 'setup', duty.work && 'work'].filter(Boolean).join(' and ')],
      ['From', ({period}) => moment(period.from, false), 'number'],
      ['To', ({period}) => moment(period.to, true), 'number'],
    ],
    duties,
  );
}

/** @param {Api['Schedule']} schedule */
export function scheduleTable(schedule) {
  const {machines = [], violations} = schedule,
    moved = new Set(schedule.moved),
    unit = shownUnit(schedule);
  const lanes = new Map(machines.map((machine, lane) => [machine.id, lane])),
    broken = new Set(violations.map(violation => violation.job));
  /** @param {Api['ScheduledJob']} job */
  const lane = job => lanes.get(job.machine ?? '') ?? 0;
  const jobs = schedule.jobs.toSorted((a, b) => lane(a) - lane(b));
  /** @param {Api['ScheduledJob']} job */
  const cause = ({waited_for}) =>
    waited_for && ['predecessor', 'resource'].includes(waited_for.kind) ? ` for ${waited_for.id}` : '';
  /** @param {Api['ScheduledJob']} job */
  const notes = job =>
    [
      job.running && 'running',
      moved.has(job.id) && 'moved',
      broken.has(job.id) && 'breaks a rule',
      job.late_even_if_first && 'late even if first',
      job.waiting > 0 && `waits ${inShownUnit(schedule, job.waiting)} ${unit}${cause(job)}`,
      Boolean(job.pauses?.length) && 'pauses',
    ]
      .filter(Boolean)
      .join(', ');
  /** @type {(has: (job: Api['ScheduledJob']) => unknown, column: Column<Api['ScheduledJob']>) => Column<Api['ScheduledJob']>[]} */
  const ifAny = (has, column) => (jobs.some(has) ? [column] : []);
  return longTable(
    'Schedule',
    [
      ...ifAny(job => job.machine, ['Machine', job => job.machine]),
      ['#', job => job.position, 'number'],
      ['Job', job => job.id],
      ...ifAny(job => job.family, ['Family', job => job.family]),
      ...ifAny(() => machines.length === 0, ['After', job => job.previous]),
      [`Setup, ${unit}`, job => inShownUnit(schedule, job.setup), 'number'],
      ...timeColumns(schedule),
      ...(schedule.orders ? [] : costColumns),
      ...ifAny(job => job.resources?.length, ['With', job => job.resources?.join(', ')]),
      ...ifAny(notes, ['Notes', notes, 'notes']),
      ...attributeColumns(schedule),
    ],
    jobs,
  );
}
