/**
 * Children that are not nodes become text nodes, so users' text is never parsed.
 * @template {Element} Kind
 * @param {Kind} node
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node.addEventListener(name.slice(2), /** @type {EventListener} */ (value));
    else node.setAttribute(name, String(value));
  }
  return show(node, children);
}

/**
 * @template {Element} Kind
 * @param {Kind} node
 * @param {Child[]} children
 */
export function show(node, ...children) {
  node.replaceChildren(...nodesOf(children));
  return node;
}

/**
 * @param {Child} child
 * @returns {(Node | string)[]}
 */
function nodesOf(child) {
  if (child == null || child === false) return [];
  if (Array.isArray(child)) return child.flatMap(nodesOf);
  return [child instanceof Node ? child : String(child)];
}

/**
 * An element that index.html has.
 * @template {Element} Kind
 * @param {string} selector
 * @param {new () => Kind} kind
 */
export function find(selector, kind) {
  const found = document.querySelector(selector);
  if (found instanceof kind) return found;
  throw new Error(`The page lacks ${selector}.`);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export const el = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

/** @type {(title: string, ...children: Child[]) => HTMLElement} */
export const card = (title, ...children) => el('section', {class: 'card'}, title && el('h2', {}, title), children);

/** @param {string} text */
export const badge = text => el('span', {class: `badge ${text.toLowerCase()}`}, text);

/** @type {(path: string, text: string) => HTMLElement} */
export const link = (path, text) => el('a', {href: `#${path}`}, text);

/** @type {(label: string, child: Child) => HTMLElement} */
export const scroller = (label, child) =>
  el('div', {class: 'scroll', tabindex: 0, role: 'region', 'aria-label': label}, child);

/**
 * @param {'error' | 'warning' | 'ignored'} kind
 * @param {string} title
 * @param {string[]} messages
 */
export function notice(kind, title, messages) {
  if (messages.length === 0) return null;
  return el(
    'div',
    {class: `notice ${kind}`, role: kind === 'error' ? 'alert' : 'status'},
    el('strong', {}, title),
    el(
      'ul',
      {},
      messages.map(message => el('li', {}, message)),
    ),
  );
}

/**
 * @param {string} title
 * @param {unknown} error
 */
export function failure(title, error) {
  const {message, messages} = /** @type {import('./api.js').Refusal} */ (error);
  return notice('error', title, messages ?? [message]);
}

/**
 * @template Row
 * @param {string} label
 * @param {Column<Row>[]} columns
 * @param {Row[]} rows
 */
export function table(label, columns, rows) {
  return scroller(
    label,
    el(
      'table',
      {},
      el(
        'thead',
        {},
        el(
          'tr',
          {},
          columns.map(([heading, , kind = '']) => el('th', {class: kind, scope: 'col'}, heading)),
        ),
      ),
      el(
        'tbody',
        {},
        rows.map(row =>
          el(
            'tr',
            {},
            columns.map(([, cell, kind = '']) => el('td', {class: kind}, cell(row))),
          ),
        ),
      ),
    ),
  );
}

/**
 * longTable starts with as many rows as a page draws at once.
 * @template Row
 * @param {string} label
 * @param {Column<Row>[]} columns
 * @param {Row[]} rows
 */
export function longTable(label, columns, rows) {
  const first = 150,
    whole = el('div');
  const all = el(
    'button',
    {class: 'chip', onclick: () => show(whole, table(label, columns, rows))},
    `Show all ${rows.length}`,
  );
  return show(
    whole,
    table(label, columns, rows.slice(0, first)),
    rows.length > first && el('p', {}, `These are the first ${first} rows. `, all),
  );
}

/**
 * showInPlace keeps the scroll of the table that it replaces.
 * @param {HTMLElement} node
 * @param {Child[]} children
 */
export function showInPlace(node, ...children) {
  const {scrollTop = 0, scrollLeft = 0} = node.querySelector('.scroll') ?? {};
  show(node, children).hidden = !node.hasChildNodes();
  if (scrollTop || scrollLeft) node.querySelector('.scroll')?.scrollTo(scrollLeft, scrollTop);
}

const numbers = new Intl.NumberFormat('en', {maximumFractionDigits: 12});

/** @param {number | null | undefined} value */
export const number = value => (value == null ? '' : numbers.format(value));

/** @param {number | null | undefined} prd */
export const percent = prd => (prd == null ? 'undefined' : `${prd > 0 ? '+' : ''}${prd.toFixed(2)}%`);

/** @param {number | undefined} value */
export const seconds = value => (value == null ? '' : `${value.toFixed(value < 0.1 ? 3 : 2)} s`);

/** @param {string} text */
export const moment = text => new Date(text).toLocaleString([], {dateStyle: 'medium', timeStyle: 'medium'});
