import {el, svg} from './dom.js';
import {lanesOf} from './lanes.js';

const colours = '#2762a5 #c2571a #2d8a52 #8a1bb8 #a3274f #0f7f8a #7a6a12 #55606c'.split(' ');
const dashes = ['none', '7 3', '2 3'];
const [width, height, margin] = [760, 520, 16];
// Up to so many stops show their place in their route.
const mostNumbered = 250;

/**
 * projection fits places to the map, north up.
 * @param {Api['Location'][]} places
 * @returns {(place: Api['Location']) => [number, number]}
 */
function projection(places) {
  const {longitude: meridian = 0, latitude: parallel = 0} = places[0];
  /** @param {Api['Location']} place */
  const flat = ({x = 0, y = 0, longitude, latitude}) =>
    longitude == null || latitude == null
      ? [x, y]
      : [(((longitude - meridian + 900) % 360) - 180) * Math.cos((parallel * Math.PI) / 180), latitude];
  const [[left, right], [bottom, top]] = [0, 1].map(axis => {
    const values = places.map(place => flat(place)[axis]);
    return [Math.min(...values), Math.max(...values)];
  });
  const scale = 1 / Math.max((right - left) / (width - 2 * margin), (top - bottom) / (height - 2 * margin), 1e-12);
  return place => {
    const [x, y] = flat(place);
    return [width / 2 + (x - (left + right) / 2) * scale, height / 2 - (y - (bottom + top) / 2) * scale];
  };
}

/**
 * routeMap is null without coordinates.
 * @param {Api['Schedule']} schedule
 * @param {(id: string) => void} choose
 */
export function routeMap(schedule, choose) {
  const {depot, jobs, machines = []} = schedule;
  const places = [depot, ...jobs.map(row => row.location)].filter(place => place != null);
  if (!jobs.some(row => row.location)) return null;
  const place = projection(places);
  const trips = new Map(machines.map(machine => [machine.id, machine.trip]));
  const routes = lanesOf(schedule)
    .filter(lane => lane.rows.length > 0)
    .map((lane, at) => ({...lane, line: {stroke: colours[at % colours.length], 'stroke-dasharray': dashes[at % 3]}}));

  const lines = routes.map(({id, rows, line}) => {
    const trip = trips.get(id);
    const path = [trip?.starts_from ? undefined : depot, ...rows.map(row => row.location)];
    if (trip?.final_setup != null) path.push(depot);
    return svg('polyline', {...line, points: path.flatMap(own => (own ? place(own) : [])).join(' ')});
  });
  /** @type {(label: string, at: Api['Location'], shape: SVGElement, attributes: Attributes, title: string) => SVGElement} */
  const mark = (label, at, shape, attributes, title) =>
    svg(
      'g',
      {...attributes, transform: `translate(${place(at)})`},
      svg('title', {}, title),
      shape,
      svg('text', {y: 3}, label),
    );
  const stops = routes.flatMap(({rows, line}) =>
    rows.map(
      row =>
        row.location &&
        jobs.length <= mostNumbered &&
        mark(
          `${row.position}${row.tardiness > 0 ? '!' : ''}`,
          row.location,
          svg('circle', {r: 8.5, fill: line.stroke}),
          {onclick: () => choose(row.id)},
          row.id,
        ),
    ),
  );
  const home = depot && mark('D', depot, svg('rect', {x: -8, y: -8, width: 16, height: 16}), {}, 'Depot');
  const legend = routes
    .slice(0, 24)
    .map(({id, rows, line}) =>
      el(
        'li',
        {},
        svg('svg', {width: 28, height: 8, 'aria-hidden': 'true'}, svg('path', {...line, d: 'M0 4h28'})),
        ` ${id || 'The route'}, ${rows.length} stops`,
      ),
    );
  return el(
    'div',
    {class: 'routes'},
    svg(
      'svg',
      {id: 'map', viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': 'The routes, as straight lines'},
      lines,
      stops,
      home,
    ),
    el('ul', {}, legend),
  );
}
