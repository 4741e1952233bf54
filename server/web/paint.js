import {day, dayOf, timeOfDay} from './clock.js';
import {firstWhere, orderOf} from './lanes.js';

export const axisHeight = 26;
export const laneHeight = 40;
const colours = {
  ink: '#1d2733',
  line: '#dde3ea',
  closed: '#dfe3e8',
  setup: '#e0a030',
  work: '#c5daf3',
  late: '#f6c3bb',
  chosen: '#2762a5',
};

/**
 * shorten cuts the middle, since long names differ at their ends.
 * @param {string} text
 * @param {number} width
 */
export function shorten(text, width) {
  const room = Math.floor(width / 7);
  if (text.length <= room) return text;
  const head = Math.floor((room - 1) / 3);
  return room < 4 ? '' : `${text.slice(0, head)}…${text.slice(head + 1 - room)}`;
}

/**
 * @param {Picture} picture
 * @returns {[number, string][]}
 */
function ticksOf({clock, from, to, width, left}) {
  const least = (90 * (to - from)) / (width - left);
  const ticks = [];
  if (!clock.dated) {
    const step = [1, 2, 5, 10].map(n => n * 10 ** Math.floor(Math.log10(least))).find(n => n >= least) ?? least;
    for (let n = Math.ceil(from / step); n * step < to; n++) ticks.push(n * step);
    return ticks.map(time => [time, clock.text(time)]);
  }
  const steps = [1, 5, 15, 30, 60, 120, 240, 360, 720].map(minutes => minutes * 60e3);
  const step = steps.find(n => n >= least * clock.unit) ?? day * Math.ceil((least * clock.unit) / day);
  for (let wall = step * Math.ceil(clock.wall(from) / step), end = clock.wall(to); wall < end; wall += step)
    ticks.push(wall);
  return ticks.map((wall, at) => {
    const first = at === 0 && step < day / 2 ? `${dayOf(wall).slice(0, 3)} ` : '';
    return [clock.timeAt(wall), wall % day === 0 ? dayOf(wall) : first + timeOfDay(wall)];
  });
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Picture} picture
 */
export function paint(pen, picture) {
  const {lanes, from, to, width, height, left, top, now, marks} = picture;
  /** @param {number} time */
  const x = time => left + ((time - from) * (width - left)) / (to - from);
  /** @type {(colour: string, x: number, y: number, width: number, height: number) => void} */
  const box = (colour, ...area) => {
    pen.fillStyle = colour;
    pen.fillRect(...area);
  };
  /** @type {(text: string, x: number, y: number, colour?: string) => void} */
  const write = (text, atX, y, colour = colours.ink) => {
    pen.fillStyle = colour;
    pen.fillText(text, atX, y);
  };

  /** @type {(row: Row, y: number) => void} */
  function bar(row, y) {
    const start = Math.max(x(row.start), left - 2),
      length = Math.max(Math.min(x(row.end), width) - start - 1, 1);
    const chosen = marks.selected && orderOf(row) === orderOf(marks.selected),
      late = marks.late.has(orderOf(row));
    pen.globalAlpha = marks.found && !marks.found.has(row.id) && !chosen ? 0.25 : 1;
    if (row.setup_period)
      box(colours.setup, x(row.setup_period.from), y + 16, x(row.setup_period.to) - x(row.setup_period.from), 8);
    box(chosen ? colours.chosen : late ? colours.late : colours.work, start, y + 7, length, 26);
    for (const pause of row.pauses ?? []) box(colours.closed, x(pause.from), y + 7, x(pause.to) - x(pause.from), 22);
    if (late) box('#b5382a', start, y + 30, length, 5);
    if (marks.pinned.has(row.id) || row.running) box(colours.ink, start, y + 4, length, 3);
    if (row.id === marks.selected?.id) pen.strokeRect(start - 1, y + 3, length + 2, 33);
    const sign = `${row.running ? '▸' : ''}${late ? '!' : ''}`;
    if (length > 24)
      write(
        shorten(sign + (row.id.length * 7 < length - 17 ? row.id : orderOf(row)), length - 3),
        Math.max(start, left) + 3,
        y + 24,
        chosen ? '#fff' : colours.ink,
      );
    pen.globalAlpha = 1;
  }

  /** @type {(lane: Lane, y: number) => void} */
  function drawLane({closed, rows, id, home}, y) {
    for (let at = firstWhere(closed, period => period.to > from); closed[at]?.from < to; at++) {
      box(colours.closed, x(closed[at].from), y, x(closed[at].to) - x(closed[at].from), laneHeight);
    }
    if (home) box(colours.setup, x(home.from), y + 16, x(home.to) - x(home.from), 8);
    // Of bars within one pixel, the first stands for all but those that are looked for.
    let drawn = -1;
    for (let at = firstWhere(rows, row => row.end > from); at < rows.length; at++) {
      const row = rows[at];
      if ((row.setup_period?.from ?? row.start) > to) break;
      if (x(row.end) < drawn + 2 && row.id !== marks.selected?.id && !marks.found?.has(row.id)) continue;
      bar(row, y);
      drawn = x(row.end);
    }
    box('#fff', 0, y, left, laneHeight);
    write(shorten(id || 'Machine', left - 6), 2, y + 24);
    box(colours.line, 0, y + laneHeight - 1, width, 1);
  }

  pen.font = '12px system-ui, sans-serif';
  pen.lineWidth = 2;
  box('#fff', 0, 0, width, height);
  const ticks = ticksOf(picture);
  for (const [time] of ticks) box(colours.line, x(time), 0, 1, height);
  lanes.forEach((lane, at) => {
    const y = axisHeight + at * laneHeight - top;
    if (y > -laneHeight && y < height) drawLane(lane, y);
  });
  box('#fff', 0, 0, width, axisHeight);
  for (const [time, text] of ticks) write(text, x(time) + 3, 12, '#566474');
  for (const [name, time] of /** @type {[string, number | undefined][]} */ ([
    ['now', now],
    ['due', marks.due],
  ])) {
    if (time == null || time < from) continue;
    box(colours.ink, x(time) - 1, 15, 2, height);
    write(name, x(time) + 3, 24);
  }
  if (picture.drop)
    box('#2d8a52', x(picture.drop.time) - 2, axisHeight + picture.drop.lane * laneHeight - top, 4, laneHeight);
}
