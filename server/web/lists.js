import {isFinal, json, pause} from './api.js';
import {card, el, failure, notice, show, showInPlace, table} from './dom.js';

const pageSize = 50,
  longestPage = 1000;

/**
 * Where the user was in each list, by its entry in the browser's history.
 * @type {Map<number, {wanted: number, top: number, inner: number}>}
 */
const places = new Map();

/**
 * A list that stays current, and that Back finds as it was left. It is always read from its top, so no row comes twice.
 * @template Item
 */
export class LiveList {
  #body = el('div');
  #messages = el('div');
  #more = el('button', {id: 'more', hidden: '', onclick: () => this.#read(this.#wanted + pageSize)}, 'Show more');
  #wanted = pageSize;
  #reads = 0;
  #shown = '';
  element = card('', this.#messages, this.#body, this.#more);

  /**
   * @param {string} label
   * @param {string} path
   * @param {Column<Item>[]} columns
   * @param {AbortSignal} signal
   */
  constructor(label, path, columns, signal) {
    this.label = label;
    this.path = path;
    this.columns = columns;
    this.signal = signal;
    this.query = new URLSearchParams();
  }

  /**
   * Call it once the element is on the page.
   * @param {URLSearchParams} query
   */
  async start(query) {
    const entry = history.state?.entry ?? Math.random();
    history.replaceState({entry}, '');
    const place = places.get(entry);
    const scroller = () => this.#body.querySelector('.scroll');
    this.query = query;
    await this.#read(place?.wanted ?? pageSize);
    if (place) {
      scrollTo(0, place.top);
      scroller()?.scrollTo(0, place.inner);
    }
    const remember = () => places.set(entry, {wanted: this.#wanted, top: scrollY, inner: scroller()?.scrollTop ?? 0});
    this.signal.addEventListener('abort', remember);
    this.#follow();
  }

  /** @param {URLSearchParams} query */
  filter(query) {
    this.query = query;
    return this.#read(pageSize);
  }

  /** A list that is slow to read is read less often. */
  async #follow() {
    for (let took = 0, going = true; going && !this.signal.aborted; ) {
      await pause(Math.max(1500, 10 * took));
      const began = performance.now();
      if (!document.hidden) going = await this.#read(this.#wanted);
      took = Math.min(performance.now() - began, 3000);
    }
  }

  /**
   * It tells whether reading again is of any use.
   * @param {number} wanted
   */
  async #read(wanted) {
    this.#wanted = wanted;
    const read = ++this.#reads;
    try {
      const {items, more} = await this.#fetch(wanted);
      if (read === this.#reads) this.#show(items, more);
      return true;
    } catch (error) {
      const lost = notice('warning', 'The connection is lost', ['This list may be out of date. Trying again…']);
      if (read === this.#reads) show(this.#messages, isFinal(error) ? failure('This cannot be listed', error) : lost);
      return !isFinal(error);
    }
  }

  /** @param {number} wanted */
  async #fetch(wanted) {
    /** @type {Item[]} */
    const items = [];
    const query = new URLSearchParams(this.query);
    for (;;) {
      query.set('limit', String(Math.min(wanted - items.length, longestPage)));
      /** @type {{items: Item[], next_cursor: string | null}} */
      const page = await json(`${this.path}?${query}`, {signal: this.signal});
      items.push(...page.items);
      if (!page.next_cursor || items.length >= wanted) return {items, more: Boolean(page.next_cursor)};
      query.set('cursor', page.next_cursor);
    }
  }

  /**
   * @param {Item[]} items
   * @param {boolean} more
   */
  #show(items, more) {
    show(this.#messages);
    this.#more.hidden = !more;
    const none = el('p', {class: 'faint'}, this.query.size > 0 ? 'None match.' : 'There are none yet.');
    const drawn = items.length > 0 ? table(this.label, this.columns, items) : none;
    if (drawn.outerHTML === this.#shown) return;
    this.#shown = drawn.outerHTML;

    const focused = this.#body.querySelector(':focus');
    showInPlace(this.#body, drawn);
    const same = [drawn, ...drawn.querySelectorAll('a')].find(
      other => other.getAttribute('href') === focused?.getAttribute('href'),
    );
    same?.focus({preventScroll: true});
  }
}

/** The filters of the page's list, which its address keeps. */
export const filtersInAddress = () => new URLSearchParams(location.hash.split('?')[1]);

/**
 * A form whose named fields are the filters.
 * @param {(filters: URLSearchParams) => unknown} apply
 * @param {Child[]} fields
 */
export function filterForm(apply, ...fields) {
  let timer = 0;
  const form = el('form', {class: 'fields', role: 'search', onsubmit: changed, oninput: changed}, fields);
  const inputs = [...form.querySelectorAll('input'), ...form.querySelectorAll('select')];
  for (const input of inputs) input.value = filtersInAddress().get(input.name) ?? '';

  /** @param {Event} event */
  function changed(event) {
    event.preventDefault();
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (!form.isConnected) return;
      const given = inputs.map(input => [input.name, input.value.trim()]).filter(([, value]) => value);
      const filters = new URLSearchParams(given);
      history.replaceState(history.state, '', location.hash.split('?')[0] + (filters.size > 0 ? `?${filters}` : ''));
      apply(filters);
    }, 200);
  }
  return form;
}

/** @param {string} placeholder */
export const searchField = placeholder =>
  el('label', {}, 'Search', el('input', {name: 'q', type: 'search', maxlength: 60, placeholder}));
