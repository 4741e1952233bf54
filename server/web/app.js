import {batchesPage, batchPage} from './batches.js';
import {benchmarksPage} from './benchmarks.js';
import {failure, find, show} from './dom.js';
import {showCaller} from './keys.js';
import {referencePage} from './reference.js';
import {runPage} from './run.js';
import {runsPage} from './runs.js';
import {solvePage} from './solve.js';

/** @type {Record<string, (visit: Visit) => Promise<void>>} */
const pages = {runs: runsPage, batches: batchesPage, benchmarks: benchmarksPage, reference: referencePage};
/** @type {Record<string, (visit: Visit) => Promise<void>>} */
const details = {runs: runPage, batches: batchPage, again: solvePage};
const main = find('main', HTMLElement);
/** @type {AbortController | undefined} */
let leaving;

/** @param {Event} [event] */
async function route(event) {
  leaving?.abort();
  leaving = new AbortController();
  const {signal} = leaving;
  const [, section = '', id] = location.hash.split('?')[0].split('/');
  for (const anchor of find('nav', HTMLElement).querySelectorAll('a')) {
    if (anchor.hash !== `#/${section}`) {
      anchor.removeAttribute('aria-current');
      continue;
    }
    anchor.setAttribute('aria-current', 'page');
    document.title = `${anchor.textContent} · ParPTM`;
  }
  show(main);
  if (event) main.focus();
  try {
    await ((id ? details : pages)[section] ?? solvePage)({main, signal, id: id && encodeURIComponent(id)});
  } catch (error) {
    if (!signal.aborted) show(main, failure('This page could not be shown', error));
  }
}

addEventListener('hashchange', route);
route();
showCaller();
