import {clockOf} from './clock.js';
import {el, number, show, table} from './dom.js';
import {lanesOf} from './lanes.js';
import {attributeColumns, inShownUnit} from './schedule.js';

/** @typedef {Partial<Row> & {id: string}} Line A stop, or the depot. */

/**
 * linesOf goes from depot to depot.
 * @param {Api['Schedule']} schedule
 * @param {Row[]} rows
 * @param {Api['Trip']} [trip]
 * @returns {Line[]}
 */
function linesOf({depot}, rows, trip) {
  if (!trip) return rows;
  const {starts_from: from, period, load, final_setup: setup} = trip;
  const first = {
    id: from ? `From ${from}` : 'Depot',
    end: period.from,
    load: load || undefined,
    location: from ? undefined : depot,
  };
  const last = {id: 'Depot', setup, arrival: period.to, latest_arrival: trip.available_until, location: depot};
  return setup == null ? [first, ...rows] : [first, ...rows, last];
}

/**
 * @param {Api['Schedule']} schedule
 * @param {Lane} lane
 */
function sheetOf(schedule, {id, rows}) {
  const trip = schedule.machines?.find(machine => machine.id === id)?.trip;
  const clock = clockOf(schedule),
    day = clock.dated ? clock.text(trip?.period.from ?? rows[0].start).slice(0, -6) : '';
  /** @param {number} [time] */
  const at = time =>
    time == null ? '' : clock.dated ? clock.text(time).replace(`${day} `, '') : inShownUnit(schedule, time);
  /** @param {Line} line */
  const windowOf = ({release, latest_arrival: closes}) =>
    release == null
      ? closes != null && `by ${at(closes)}`
      : closes == null
        ? `from ${at(release)}`
        : `${at(release)} to ${at(closes)}`;
  /** @param {Line} line */
  const notesOf = ({tardiness = 0, start, arrival}) => [
    tardiness > 0 && el('span', {class: 'late'}, `late by ${clock.span(tardiness)} `),
    start != null && at(start) !== at(arrival) && `wait until ${at(start)}`,
  ];
  /** @param {Line} line */
  const linkOf = ({location}) =>
    location?.latitude != null &&
    el('a', {href: `geo:${location.latitude},${location.longitude}`}, `${location.latitude}, ${location.longitude}`);

  const lines = linesOf(schedule, rows, trip);
  /** @type {Column<Line>[]} */
  const columns = [
    ['No.', line => line.position, 'number'],
    ['Stop', line => line.id],
    ...attributeColumns(schedule),
    ['Drive, min', line => inShownUnit(schedule, line.setup), 'number'],
    ['Arrive', line => at(line.arrival), 'number'],
    ['Leave', line => at(line.end), 'number'],
    ['Window', windowOf],
    ['Load', line => number(line.load), 'number'],
    ['Notes', notesOf],
    ['Map', linkOf],
  ];
  const facts = [
    day,
    `${rows.length} stops`,
    trip && `${inShownUnit(schedule, trip.driving)} min of driving`,
    trip?.capacity != null && `load ${number(trip.load)} of ${number(trip.capacity)}`,
  ];
  return el(
    'section',
    {class: 'card sheet'},
    el('h2', {}, id || 'The route'),
    el('p', {}, facts.filter(Boolean).join(' · ')),
    schedule.violations.filter(own => (own.machine ?? '') === id).map(own => el('p', {class: 'late'}, own.message)),
    table(
      `The sheet of ${id || 'the route'}`,
      columns.filter(([, cell]) => lines.some(line => [cell(line)].flat().some(Boolean))),
      lines,
    ),
  );
}

/**
 * driverSheets print one to a page.
 * @param {Api['Schedule']} schedule
 */
export function driverSheets(schedule) {
  const lanes = lanesOf(schedule).filter(lane => lane.rows.length > 0);
  const sheets = el('div', {class: 'stack'});
  const isLarge = schedule.jobs.length > 500;
  const choice = el(
    'select',
    {id: 'vehicle', 'aria-label': 'Vehicle', onchange: fill},
    el('option', {}, 'All vehicles'),
    lanes.map(lane => el('option', {}, lane.id || 'The route')),
  );
  function fill() {
    const chosen = choice.selectedIndex > 0 ? [lanes[choice.selectedIndex - 1]] : lanes;
    show(
      sheets,
      chosen.map(lane => sheetOf(schedule, lane)),
    );
  }
  choice.selectedIndex = isLarge ? 1 : 0;
  fill();
  return [
    el('div', {class: 'row'}, choice, el('button', {id: 'print', onclick: () => print()}, 'Print the sheets')),
    sheets,
  ];
}
