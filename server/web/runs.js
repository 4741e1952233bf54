import {badge, el, link, moment, number, percent, seconds, show} from './dom.js';
import {filterForm, filtersInAddress, LiveList, searchField} from './lists.js';

/** @type {Column<Api['Run']>[]} */
export const resultColumns = [
  ['Instance', run => link(`/runs/${run.id}`, run.instance_name || 'unnamed'), 'name'],
  [
    'Status',
    run => [
      badge(run.status),
      Boolean(run.result?.violations.length) && el('strong', {class: 'late'}, ' breaks rules'),
    ],
  ],
  ['Objective', run => number(run.result?.objective), 'number'],
  ['PRD', run => run.result?.bounds.slice(0, 1).map(deviation), 'number'],
  ['Time', run => seconds(run.result?.elapsed_seconds), 'number'],
];

/** @param {Api['Deviation']} bound */
function deviation({prd, gap, name}) {
  return prd == null ? `${number(gap)} above ${name}, which is 0` : `${percent(prd)} to ${name}`;
}

/** @param {Api['Run']} run */
const labelsOf = run =>
  Object.entries(run.options.labels ?? {}).map(([name, value]) => [
    link(`/runs?${new URLSearchParams({label: `${name}=${value}`})}`, `${name}=${value}`),
    ' ',
  ]);

/**
 * The days that a user picks are those of the browser's zone.
 * @param {URLSearchParams} filters
 */
function asQuery(filters) {
  const query = new URLSearchParams(filters);
  for (const [name, time] of Object.entries({created_after: '00:00', created_before: '23:59:59.999'})) {
    const day = new Date(`${query.get(name)}T${time}`);
    if (query.has(name) && day.getFullYear() < 9999) query.set(name, day.toISOString());
  }
  return query;
}

/** @param {Visit} visit */
export async function runsPage({main, signal}) {
  /** @type {Column<Api['Run']>[]} */
  const columns = [
    ...resultColumns,
    ['Labels', labelsOf, 'name'],
    ['Algorithm', run => run.options.algorithm],
    ['Submitted', run => moment(run.created_at)],
  ];
  const list = new LiveList('Runs', '/v1/runs', columns, signal);
  const statuses = ['queued', 'running', 'completed', 'stopped', 'failed'].map(status => el('option', {}, status));
  const form = filterForm(
    filters => list.filter(asQuery(filters)),
    searchField('a name or a label’s value'),
    el('label', {}, 'Status', el('select', {name: 'status'}, el('option', {value: ''}, 'any'), statuses)),
    el('label', {}, 'Label', el('input', {name: 'label', placeholder: 'line=paint'})),
    el('label', {}, 'From', el('input', {name: 'created_after', type: 'date'})),
    el('label', {}, 'To', el('input', {name: 'created_before', type: 'date'})),
  );
  show(main, el('h1', {}, 'Runs'), form, list.element);
  await list.start(asQuery(filtersInAddress()));
}
