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

/** @param {Api['Schedule']} schedule */
export function scheduleTable(schedule) {
  const {machines = [], violations} = schedule,
    moved = new Set(schedule.moved),
    unit = shownUnit(schedule);
  /** @param {Api['ScheduledJob']} job */
  const lane = job => machines.findIndex(machine => machine.id === job.machine);
  const jobs = schedule.jobs.toSorted((a, b) => lane(a) - lane(b));
  /** @type {(field: 'start' | 'end' | 'due') => (job: Api['ScheduledJob']) => string} */
  const time = field => job =>
    job[`${field}_at`]?.replace(/T(\d\d:\d\d)(:00(?!\.))?/, ' $1').replace(/[+-]\d\d:\d\d$|Z$/, '') ??
    inShownUnit(schedule, job[field]);
  /** @param {Api['ScheduledJob']} job */
  const notes = job =>
    [
      moved.has(job.id) && 'moved',
      violations.some(violation => violation.job === job.id) && 'breaks a rule',
      job.late_even_if_first && 'late even if first',
      job.waiting > 0 && `waits ${inShownUnit(schedule, job.waiting)}`,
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
      ['Start', time('start'), 'number'],
      ['End', time('end'), 'number'],
      ['Due', time('due'), 'number'],
      [
        'Late by',
        job => job.tardiness > 0 && el('span', {class: 'late'}, inShownUnit(schedule, job.tardiness)),
        'number',
      ],
      ['Weight', job => number(job.weight), 'number'],
      ['Cost', job => number(job.cost), 'number'],
      ...ifAny(notes, ['Notes', notes]),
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
