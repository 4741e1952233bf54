import {ended, json, request, save} from './api.js';
import {badge, card, el, failure, link, moment, number, percent, seconds, show, table} from './dom.js';

/**
 * pagedTable shows a list's first page, and a button for the next.
 * @template Item
 * @param {string} label
 * @param {string} path
 * @param {Column<Item>[]} columns
 * @param {AbortSignal} signal
 */
async function pagedTable(label, path, columns, signal) {
  /** @type {Item[]} */
  const items = [];
  const body = el('div'),
    messages = el('div');
  let cursor = '';
  async function load() {
    /** @type {{items: Item[], next_cursor?: string | null}} */
    const page = await json(`${path}${cursor && `&cursor=${cursor}`}`, {signal});
    items.push(...page.items);
    cursor = page.next_cursor ?? '';
    more.hidden = !cursor;
    show(body, items.length > 0 ? table(label, columns, items) : el('p', {class: 'faint'}, 'There are none yet.'));
  }
  const more = el(
    'button',
    {onclick: () => load().catch(error => show(messages, failure('No more could be read', error)))},
    'Show more',
  );
  await load();
  return card('', body, more, messages);
}

/** @type {Column<Api['Run']>[]} */
const runColumns = [
  ['Instance', run => link(`/runs/${run.id}`, run.instance_name || 'unnamed')],
  [
    'Status',
    run => [
      badge(run.status),
      Boolean(run.result?.violations.length) && el('strong', {class: 'late'}, ' breaks rules'),
    ],
  ],
  ['Objective', run => number(run.result?.objective), 'number'],
  ['PRD', run => run.result?.bounds.slice(0, 1).map(bound => `${percent(bound.prd)} to ${bound.name}`), 'number'],
  ['Time', run => seconds(run.result?.elapsed_seconds), 'number'],
  ['Algorithm', run => run.options.algorithm],
  ['Submitted', run => moment(run.created_at)],
];

/** @param {Visit} visit */
export async function runsPage({main, signal}) {
  show(main, el('h1', {}, 'Runs'), await pagedTable('Runs', '/v1/runs?limit=50', runColumns, signal));
}

/** @param {Api['Batch']} batch */
const finished = ({progress}) => progress.total - progress.queued - progress.running;

/** @type {Column<Api['Batch']>[]} */
const batchColumns = [
  ['Name', batch => link(`/batches/${batch.id}`, batch.name || 'unnamed')],
  ['Status', batch => badge(batch.status)],
  ['Runs ended', batch => `${finished(batch)} of ${batch.progress.total}`, 'number'],
  ['Submitted', batch => moment(batch.created_at)],
];

/** @param {Visit} visit */
export async function batchesPage({main, signal}) {
  show(
    main,
    el('h1', {}, 'Batches'),
    el(
      'p',
      {class: 'faint'},
      'Start one with ',
      el('code', {}, 'parptm bench DIR --server URL'),
      ' or ',
      el('code', {}, 'POST /v1/batches'),
      '.',
    ),
    await pagedTable('Batches', '/v1/batches?limit=50', batchColumns, signal),
  );
}

/** @param {Api['OptionSetSummary']} set */
const summary = set =>
  card(
    Object.entries(set.options)
      .map(([name, value]) => `${name}=${JSON.stringify(value)}`)
      .join(', ') || 'Default options',
    el(
      'p',
      {class: 'faint'},
      `${set.runs} completed runs, ${seconds(set.wall_seconds)} of wall time, ${seconds(set.cpu_seconds)} of CPU time`,
    ),
    set.bounds.length > 0 &&
      table(
        'Summary',
        [
          ['Bound', bound => bound.name],
          ['APRD', bound => percent(bound.aprd), 'number'],
          ['Reached', bound => `${bound.reached} of ${bound.runs}`, 'number'],
          ['Left out of the mean', bound => bound.left_out, 'number'],
        ],
        set.bounds,
      ),
  );

/** @param {Visit} visit */
export async function batchPage({main, signal, id}) {
  const path = `/v1/batches/${id}`,
    status = el('span'),
    messages = el('div'),
    body = el('div', {class: 'stack'}),
    runs = el('div');
  /** @param {unknown} error */
  const report = error => show(messages, failure('That did not work', error));
  const stop = el(
    'button',
    {class: 'stop', onclick: () => request(`${path}/stop`, {method: 'POST'}).catch(report)},
    'Stop',
  );
  /** @type {Api['Batch']} */
  let batch = await json(path, {signal});
  show(
    main,
    el(
      'div',
      {class: 'row'},
      el('h1', {}, batch.name || 'Batch'),
      status,
      stop,
      el(
        'button',
        {'aria-label': 'Download as csv', onclick: () => save(`${path}?format=csv`, 'batch.csv').catch(report)},
        '↓ csv',
      ),
    ),
    messages,
    body,
    runs,
  );
  for (; ; batch = await json(`${path}?wait=2`, {signal})) {
    show(status, badge(batch.status));
    show(
      body,
      el(
        'label',
        {},
        `${finished(batch)} of ${batch.progress.total} runs have ended`,
        el('progress', {max: batch.progress.total, value: finished(batch)}),
      ),
      batch.option_sets?.map(summary),
    );
    stop.hidden = ended(batch.status);
    if (stop.hidden || !runs.hasChildNodes())
      show(runs, await pagedTable('Runs', `/v1/runs?batch_id=${id}`, runColumns, signal));
    if (stop.hidden) return;
  }
}

/** @param {Visit} visit */
export async function benchmarksPage({main, signal}) {
  /** @type {Api['BenchmarkList']} */
  const {items, sets} = await json('/v1/benchmarks', {signal});
  const suites = Object.entries(Object.groupBy(items, item => item.suite)).map(([suite, members = []]) => {
    const bounds = sets.filter(set => members[0].bounds.some(bound => bound.name === set.name));
    return card(
      suite,
      table(
        suite,
        [
          ['Instance', item => item.name],
          ...bounds.map(
            /** @returns {Column<Api['Benchmark']>} */ set => [
              set.name,
              item => number(item.bounds.find(bound => bound.name === set.name)?.value),
              'number',
            ],
          ),
          ['Best here', item => item.best && link(`/runs/${item.best.run_id}`, number(item.best.objective)), 'number'],
          [`PRD to ${bounds[0].name}`, item => item.best && percent(item.best.bounds[0].prd), 'number'],
        ],
        members,
      ),
    );
  });
  show(
    main,
    el('h1', {}, 'Benchmarks'),
    card(
      'Published bounds',
      table(
        'Sets of bounds',
        [
          ['Set', set => set.name],
          ['Source', set => set.source, 'prose'],
          ['Caveats', set => set.caveats, 'prose'],
        ],
        sets,
      ),
    ),
    suites,
  );
}
