import {number, show, svg} from './dom.js';

const height = 220,
  top = 14,
  bottom = height - 24,
  left = 76;

/**
 * @param {number} low
 * @param {number} high
 * @param {number} count
 */
function roundSteps(low, high, count) {
  const rough = (high - low) / count,
    power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find(factor => power * factor >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({length: Math.floor(high / step) - first + 1}, (_, i) =>
    Number(((first + i) * step).toPrecision(12)),
  );
}

/**
 * Most gains come in the first instants, so time is on a log scale, and the cost
 * axis leaves out the first plans, which may cost many times the best.
 * @param {SVGElement} chart
 * @param {Api['Improvement'][]} history
 * @param {Api['Deviation'][]} bounds
 * @param {number} now
 */
export function drawCosts(chart, history, bounds, now) {
  if (history.length === 0) return;
  const right = Math.max(chart.clientWidth, 260) - 12;
  const costs = history.map(step => Number(step.objective)),
    best = costs[costs.length - 1];
  const proved = history.filter(step => step.lower_bound != null),
    floors = proved.map(step => Number(step.lower_bound));
  const levels = [
    best,
    ...floors.slice(-1).map(floor => Math.max(floor, best * 0.5)),
    ...floors.slice(0, 1).map(floor => Math.max(floor, best * 0.8)),
    ...bounds.map(bound => Number(bound.value)),
  ];
  const ceiling = Math.max(...levels, best > 0 ? Math.min(costs[0], best * 1.5) : costs[0]),
    floor = Math.min(...levels);
  const margin = Math.max((ceiling - floor) * 0.08, ceiling * 1e-6) || 1;
  const [low, high] = [floor - margin, ceiling + margin];
  const [first, last] = [
    Math.max(history[0].elapsed_seconds, 0.001),
    Math.max(now, history[history.length - 1].elapsed_seconds, 0.01),
  ];
  /** @param {number} time */
  const x = time =>
    left + ((right - left) * Math.log(Math.max(time, first) / first)) / Math.log(Math.max(last / first, 2));
  /** @param {number} cost */
  const y = cost => bottom - ((bottom - top) * (Math.max(Math.min(cost, high), low) - low)) / (high - low);
  const times = [0.001, 0.01, 0.1, 1, 10, 100, 1e3, 1e4, 1e5].filter(time => time >= first && time <= last);
  const steps = history.map((step, i) => `${i ? 'H' : 'M'}${x(step.elapsed_seconds)}${i ? 'V' : ' '}${y(costs[i])}`);
  const rises = proved.map((step, i) => `${i ? 'H' : 'M'}${x(step.elapsed_seconds)}${i ? 'V' : ' '}${y(floors[i])}`);
  let labelAbove = Infinity;
  show(
    chart,
    roundSteps(Math.max(low, 0), high, 5).map(cost => [
      svg('path', {class: 'grid', d: `M${left} ${y(cost)}H${right}`}),
      svg('text', {x: left - 8, y: y(cost) + 4, 'text-anchor': 'end'}, number(cost)),
    ]),
    times.map(time => [
      svg('path', {class: 'grid', d: `M${x(time)} ${top}V${bottom}`}),
      svg('text', {x: Math.min(x(time), right - 10), y: height - 6, 'text-anchor': 'middle'}, `${number(time)} s`),
    ]),
    bounds.map(bound => svg('path', {class: 'bound', d: `M${left} ${y(bound.value)}H${right}`})),
    proved.length > 0 && [
      svg('path', {class: 'floor', d: `${rises.join('')}H${right}`}),
      svg(
        'text',
        {
          class: 'floor-name',
          x: right,
          y: Math.min(y(floors[floors.length - 1]) + 13, bottom + 2),
          'text-anchor': 'end',
        },
        `lower bound ${number(floors[floors.length - 1])}`,
      ),
    ],
    svg('path', {class: 'cost', d: `${steps.join('')}H${right}`}),
    bounds
      .toSorted((a, b) => a.value - b.value)
      .map(bound => {
        labelAbove = Math.min(y(bound.value) - 5, labelAbove - 14);
        return svg(
          'text',
          {class: 'bound-name', x: right, y: labelAbove, 'text-anchor': 'end'},
          `${bound.name} ${number(bound.value)}`,
        );
      }),
  );
}
