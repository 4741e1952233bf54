import {el, number, table} from './dom.js';

/** @type {Record<string, number>} */
const secondsIn = {seconds: 1, minutes: 60, hours: 3600, days: 86400};

/** @param {Api['Schedule']} schedule */
export const shownUnit = schedule => schedule.shown_unit ?? schedule.time_unit;

/**
 * inShownUnit formats a time in the unit that the planner's file uses.
 * @param {Api['Schedule']} schedule
 * @param {number | undefined} time
 */
export function inShownUnit(schedule, time) {
  if (time == null || !schedule.shown_unit) return number(time);
  return number(Number(((time * secondsIn[schedule.time_unit]) / secondsIn[schedule.shown_unit]).toFixed(3)));
}

/**
 * objectiveName lists the parts of the objective.
 * @param {Api['Schedule']} schedule
 */
export function objectiveName({jobs, objective, totals}) {
  const rest = jobs.reduce((left, job) => left - job.cost, objective - (totals.makespan_cost ?? 0));
  const setups = rest > 1e-6 * (jobs.length + objective / 1e6);
  if (totals.makespan_cost == null) return setups ? 'Weighted tardiness and setups' : 'Weighted tardiness';
  if (setups) return 'Weighted tardiness, setups and makespan';
  if (jobs.some(job => job.due != null)) return 'Weighted tardiness and makespan';
  return totals.makespan_cost === totals.makespan ? 'Makespan' : 'Weighted makespan';
}

/**
 * moment prefers the date.
 * @param {Api['Schedule']} schedule
 * @param {string | undefined} date
 * @param {number | undefined} time
 */
const moment = (schedule, date, time) =>
  date?.replace(/T(\d\d:\d\d)(:00(?!\.))?/, ' $1').replace(/[+-]\d\d:\d\d$|Z$/, '') ?? inShownUnit(schedule, time);

/** @typedef {Api['ScheduledJob'] | Api['ScheduledOrder']} Timed */

/**
 * @param {Api['Schedule']} schedule
 * @returns {Column<Timed>[]}
 */
function timeColumns(schedule) {
  /** @type {(field: 'start' | 'end' | 'due') => (row: Timed) => string} */
  const time = field => row => moment(schedule, row[`${field}_at`], row[field]);
  return [
    ['Start', time('start'), 'number'],
    ['End', time('end'), 'number'],
    ['Due', time('due'), 'number'],
    [
      'Late by',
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
 * @returns {Column<Timed>[]}
 */
function attributeColumns({jobs}) {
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
  return table('Jobs', columns, schedule.orders ?? []);
}

/** @param {Api['Schedule']} schedule */
export function dutiesTable(schedule) {
  const machines = new Map(schedule.jobs.map(job => [job.id, job.machine]));
  const duties = (schedule.resources ?? []).flatMap(resource => resource.duties.map(duty => ({resource, ...duty})));
  return table(
    'People and tools',
    [
      ['Resource', duty => duty.resource.id],
      ['Job', duty => duty.id],
      ['Machine', duty => machines.get(duty.id)],
      ['For', duty => [duty.setup && 'setup', duty.work && 'work'].filter(Boolean).join(' and ')],
      ['From', ({period}) => moment(schedule, period.from_at, period.from), 'number'],
      ['To', ({period}) => moment(schedule, period.to_at, period.to), 'number'],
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
      moved.has(job.id) && 'moved',
      broken.has(job.id) && 'breaks a rule',
      job.late_even_if_first && 'late even if first',
      job.waiting > 0 && `waits ${inShownUnit(schedule, job.waiting)}${cause(job)}`,
      Boolean(job.pauses?.length) && 'pauses',
    ]
      .filter(Boolean)
      .join(', ');
  /** @type {(has: (job: Api['ScheduledJob']) => unknown, column: Column<Api['ScheduledJob']>) => Column<Api['ScheduledJob']>[]} */
  const ifAny = (has, column) => (jobs.some(has) ? [column] : []);
  return table(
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
      ...ifAny(notes, ['Notes', notes]),
      ...attributeColumns(schedule),
    ],
    jobs,
  );
}

/**
 * movesTable shows where each moved job was in the earlier schedule, if that is known, and where it is now.
 * @param {Api['Schedule']} schedule
 * @param {Api['Schedule'] | null} earlier
 */
export function movesTable(schedule, earlier) {
  /** @type {(schedule: Api['Schedule']) => (id: string) => Child} */
  const placeIn =
    ({jobs}) =>
    id => {
      const job = jobs.find(other => other.id === id);
      return job && [job.machine, job.previous ? `after ${job.previous}` : 'first'].filter(Boolean).join(', ');
    };
  if (!schedule.moved?.length) return el('p', {class: 'faint'}, 'No job of the earlier plan moved.');
  /** @type {Column<string>[]} */
  const was = earlier ? [['Was', placeIn(earlier)]] : [];
  return table('Moved jobs', [['Job', id => id], ...was, ['Is now', placeIn(schedule)]], schedule.moved);
}
