import {failure, show} from './dom.js';
import {batchPage, batchesPage, benchmarksPage, runsPage} from './lists.js';
import {referencePage} from './reference.js';
import {runPage} from './run.js';
import {solvePage} from './solve.js';

const pages = {runs: runsPage, batches: batchesPage, benchmarks: benchmarksPage, reference: referencePage};
const details = {runs: runPage, batches: batchPage, again: solvePage};
const main = document.querySelector('main');
let leaving;

async function route(event) {
  leaving?.abort();
  const {signal} = leaving = new AbortController();
  const [, section = '', id] = location.hash.split('/');
  for (const anchor of document.querySelectorAll('nav a')) {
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
