import {json} from './api.js';
import {card, el, link, number, percent, show, table} from './dom.js';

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
