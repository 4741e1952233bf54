import {ended, isFinal, json, pause, request, save} from './api.js';
import {batchForm} from './batchform.js';
import {badge, card, el, failure, link, moment, percent, seconds, show, table} from './dom.js';
import {filterForm, filtersInAddress, LiveList, searchField} from './lists.js';
import {resultColumns} from './runs.js';

/** @param {Api['Batch']} batch */
const finished = ({progress}) => progress.total - progress.queued - progress.running;

/** @type {Column<Api['Batch']>[]} */
const batchColumns = [
  ['Name', batch => link(`/batches/${batch.id}`, batch.name || 'unnamed'), 'name'],
  ['Status', batch => badge(batch.status)],
  ['Runs ended', batch => `${finished(batch)} of ${batch.progress.total}`, 'number'],
  ['Submitted', batch => moment(batch.created_at)],
];

/** @param {Visit} visit */
export async function batchesPage({main, signal}) {
  const list = new LiveList('Batches', '/v1/batches', batchColumns, signal);
  const form = filterForm(filters => list.filter(filters), searchField('a name'));
  show(main, el('h1', {}, 'Batches'), batchForm(signal), form, list.element);
  await list.start(filtersInAddress());
}

/**
 * @param {Api['OptionSetSummary']} set
 * @param {number} index
 */
function nameOf({options}, index) {
  const pairs = Object.entries(options).map(([name, value]) => `${name}=${JSON.stringify(value).replaceAll('"', '')}`);
  return `${index + 1}: ${pairs.join(', ') || 'default options'}`;
}

/**
 * A miss on a bound of 0 has no PRD, and is worse than any that has one.
 * @param {Api['BoundSummary']} a
 * @param {Api['BoundSummary']} b
 */
const byQuality = (a, b) => (a.missed_zero ?? 0) - (b.missed_zero ?? 0) || (a.aprd ?? 0) - (b.aprd ?? 0);

/** @param {Api['OptionSetSummary'][]} sets */
function boundsTable(sets) {
  const all = sets.flatMap((set, i) => (set.common?.bounds ?? []).map(bound => ({...bound, set: nameOf(set, i)})));
  const rows = Object.values(Object.groupBy(all, row => row.name)).flatMap((rivals = []) =>
    rivals
      .toSorted(byQuality)
      .map(row => ({...row, rank: 1 + rivals.filter(other => byQuality(other, row) < 0).length})),
  );
  return (
    rows.length > 0 &&
    table(
      'Against the bounds',
      [
        ['Bound', row => row.name],
        ['Rank', row => row.rank, 'number'],
        ['Option set', row => row.set, 'prose'],
        ['Missed a 0', row => row.missed_zero ?? 0, 'number'],
        ['APRD of the rest', row => (row.aprd == null ? 'none' : percent(row.aprd)), 'number'],
        ['Reached', row => `${row.reached} of ${row.runs}`, 'number'],
      ],
      rows,
    )
  );
}

/** @param {Api['OptionSetSummary'][]} sets */
function comparison(sets) {
  const count = sets[0]?.common?.instances ?? 0;
  const scope = `Compared on the ${count === 1 ? 'one instance' : `${count} instances`} that every set has finished.`;
  return card(
    'Option sets',
    el(
      'div',
      {class: 'stack', id: 'comparison'},
      el('p', {class: 'faint'}, count > 0 ? scope : 'No instance is finished by every set, so none is compared.'),
      table(
        'Option sets',
        [
          ['Option set', set => nameOf(set, sets.indexOf(set)), 'prose'],
          ['Best or equal on', ({common}) => common && `${common.best_on} of ${count}`, 'number'],
          ['Completed runs', set => set.runs, 'number'],
          ['Wall time', set => seconds(set.wall_seconds), 'number'],
          ['Thread time', set => seconds(set.cpu_seconds), 'number'],
        ],
        sets,
      ),
      boundsTable(sets),
    ),
  );
}

/** @param {Api['OptionSetSummary'][]} sets */
function runColumns(sets) {
  /** @type {Column<Api['Run']>[]} */
  const own = [
    ['Option set', ({option_set = 0}) => nameOf(sets[option_set], option_set), 'prose'],
    ['Seed', run => run.options.seed, 'number'],
  ];
  return resultColumns.toSpliced(1, 0, ...own);
}

/** @param {Visit} visit */
export async function batchPage({main, signal, id = ''}) {
  const path = `/v1/batches/${id}`;
  /** @type {Api['Batch']} */
  let batch = await json(path, {signal});
  const status = el('span', {id: 'status', role: 'status'}),
    messages = el('div'),
    body = el('div', {class: 'stack'});
  /** @param {unknown} error */
  const report = error => show(messages, failure('That did not work', error));
  const stopAll = () => request(`${path}/stop`, {method: 'POST'}).catch(report);
  const stop = el('button', {class: 'stop', id: 'stop', onclick: stopAll}, 'Stop');
  const saveTable = () => save(`${path}?format=csv`, 'batch.csv').catch(report);
  const download = el('button', {'aria-label': 'Download as csv', onclick: saveTable}, '↓ csv');
  const runs = new LiveList('Runs', '/v1/runs', runColumns(batch.option_sets ?? []), signal);

  function render() {
    const {total} = batch.progress;
    const progress = el('progress', {max: total, value: finished(batch)});
    show(status, badge(batch.status));
    show(
      body,
      el('label', {}, `${finished(batch)} of ${total} runs have ended`, progress),
      comparison(batch.option_sets ?? []),
    );
    stop.hidden = ended(batch.status);
  }

  const title = el('div', {class: 'row'}, el('h1', {}, batch.name || 'Batch'), status, stop, download);
  show(main, title, messages, body, runs.element);
  render();
  await runs.start(new URLSearchParams({batch_id: id}));
  while (!ended(batch.status) && !signal.aborted) {
    try {
      batch = await json(`${path}?wait=2`, {signal});
      render();
    } catch (error) {
      if (isFinal(error)) throw error;
      show(status, badge('reconnecting'));
      await pause(1000);
    }
  }
}
