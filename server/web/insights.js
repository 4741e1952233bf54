import {json} from './api.js';
import {clockOf, day, dayOf} from './clock.js';
import {el, link, longTable, moment, number, table} from './dom.js';
import {lanesOf, orderOf} from './lanes.js';
import {costOf, wordsOf} from './schedule.js';

/**
 * @param {Api['Schedule']} schedule
 * @param {(id: string) => void} choose
 */
export function lateTable(schedule, choose) {
  const late = schedule.jobs.filter(row => row.why_late).sort((a, b) => b.cost - a.cost);
  /** @type {Column<Row>[]} */
  const columns = [
    [wordsOf(schedule).job, row => el('button', {class: 'chip', onclick: () => choose(row.id)}, orderOf(row))],
    ['Cost', row => costOf(schedule, row.cost), 'number'],
    ['Why', row => row.why_late, 'prose'],
  ];
  return late.length > 0 && longTable('Late jobs', columns, late);
}

const mostDays = 31;

/**
 * loadTable has the share of its open time for which each machine works or changes over.
 * @param {Api['Schedule']} schedule
 */
export function loadTable(schedule) {
  const clock = clockOf(schedule),
    {now = 0, totals} = schedule;
  /** @type {{name: string, from: number, to: number}[]} */
  const periods = [{name: 'Whole plan', from: now, to: totals.makespan}];
  for (let wall = day * Math.floor(clock.wall(now) / day); clock.dated && periods.length <= mostDays; wall += day) {
    const from = Math.max(clock.timeAt(wall), now);
    if (from >= totals.makespan) break;
    periods.push({name: dayOf(wall), from, to: Math.min(clock.timeAt(wall + day), totals.makespan)});
  }

  /** @type {(lane: Lane, from: number, to: number) => string} */
  function share({rows, closed, home}, from, to) {
    /** @type {(start: number, end: number) => number} */
    const inside = (start, end) => Math.max(Math.min(end, to) - Math.max(start, from), 0);
    /** @type {(list: Api['Interval'][] | undefined, start?: number, end?: number) => number} */
    const sum = (list = [], start = from, end = to) =>
      list.reduce((total, own) => total + inside(Math.max(own.from, start), Math.min(own.to, end)), 0);
    const shut = closed.filter(own => inside(own.from, own.to) > 0);
    let busy = home ? inside(home.from, home.to) - sum(shut, home.from, home.to) : 0;
    for (const row of rows) {
      const setup = row.setup_period;
      busy += inside(row.start, row.end) - sum(row.pauses);
      if (setup && inside(setup.from, setup.to) > 0)
        busy += Math.min(inside(setup.from, setup.to) - sum(shut, setup.from, setup.to), row.setup);
    }
    const open = to - from - sum(shut);
    return open > 1e-6 ? `${Math.round((100 * busy) / open)}% of ${clock.span(open)}` : 'closed';
  }
  /** @type {Column<Lane>[]} */
  const columns = periods.map(({name, from, to}) => [name, lane => share(lane, from, to), 'number']);
  return longTable('Load by day', [[wordsOf(schedule).machine, lane => lane.id], ...columns], lanesOf(schedule));
}

/**
 * @param {Api['Schedule']} schedule
 * @param {Api['Comparison']} comparison
 */
export function comparisonTables(schedule, {objective, tardy_jobs, setup_time, makespan, jobs}) {
  const clock = clockOf(schedule),
    moved = new Set(schedule.moved);
  /** @type {(name: string, pair: Api['BeforeAndAfter'], text: (value: number) => string) => string[]} */
  const line = (name, {before, after}, text) => [name, text(before), text(after)];
  const totals = [
    line('Cost', objective, cost => costOf(schedule, cost)),
    line(`Late ${wordsOf(schedule).jobs}`, tardy_jobs, number),
    line(schedule.travel ? 'Driving' : 'Setups', setup_time, clock.span),
    line('All done', makespan, time => clock.text(time, true)),
  ];
  /** @param {Api['Placement']} [place] */
  const where = place =>
    place &&
    [
      place.machine,
      `${clock.text(place.start)} to ${clock.text(place.end, true)}`,
      place.tardiness > 0 && `${clock.span(place.tardiness)} late`,
    ]
      .filter(Boolean)
      .join(', ');
  /** @param {Api['JobChange']} job */
  const what = ({id, change, status, before, after}) =>
    change !== 'changed'
      ? (status ?? change)
      : moved.has(id) || before?.machine !== after?.machine
        ? 'moved'
        : 'shifted';
  return [
    table(
      'Totals',
      [
        ['Figure', row => row[0]],
        ['Before', row => row[1]],
        ['After', row => row[2]],
      ],
      totals,
    ),
    jobs.length === 0
      ? el('p', {class: 'faint'}, 'No job of the earlier plan moved.')
      : longTable(
          'Jobs that differ',
          [
            [wordsOf(schedule).job, job => job.id],
            ['Change', what],
            ['Was', job => where(job.before), 'prose'],
            ['Is now', job => where(job.after), 'prose'],
          ],
          jobs,
        ),
  ];
}

/**
 * historyOf links to a run's parent, and to the trials that were made from it.
 * @param {Api['Run']} run
 * @param {AbortSignal} signal
 */
export async function historyOf(run, signal) {
  /** @type {Api['RunList']} */
  const {items} = await json(`/v1/runs?parent_id=${run.id}&limit=10`, {signal});
  const entries = items.map(own =>
    el(
      'li',
      {},
      link(`/runs/${own.id}`, `Trial of ${moment(own.created_at)}`),
      `: ${own.result ? `cost ${number(own.result.objective)}` : own.status}`,
    ),
  );
  if (run.parent_id) entries.unshift(el('li', {}, link(`/runs/${run.parent_id}`, 'The plan that this was made from')));
  return entries.length > 0 && el('ul', {}, entries);
}
