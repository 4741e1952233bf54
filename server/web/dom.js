// Children that are not nodes become text nodes, so users' text is never parsed.
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value);
  }
  return show(node, children);
}

export function show(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(child => child != null && child !== false));
  return node;
}

export const el = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
export const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const card = (title, ...children) => el('section', {class: 'card'}, title && el('h2', {}, title), children);
export const badge = text => el('span', {class: `badge ${text.toLowerCase()}`}, text);
export const link = (path, text) => el('a', {href: `#${path}`}, text);
export const scroller = (label, child) => el('div', {class: 'scroll', tabindex: 0, role: 'region', 'aria-label': label}, child);

export function notice(kind, title, messages) {
  if (messages.length === 0) return null;
  return el('div', {class: `notice ${kind}`, role: kind === 'error' ? 'alert' : 'status'},
    el('strong', {}, title), el('ul', {}, messages.map(message => el('li', {}, message))));
}

export const failure = (title, error) => notice('error', title, error.messages ?? [error.message]);

// A column is [heading, cell of a row, class].
export function table(label, columns, rows) {
  return scroller(label, el('table', {},
    el('thead', {}, el('tr', {}, columns.map(([heading, , kind = '']) => el('th', {class: kind, scope: 'col'}, heading)))),
    el('tbody', {}, rows.map(row => el('tr', {}, columns.map(([, cell, kind = '']) => el('td', {class: kind}, cell(row))))))));
}

export const number = value => value == null ? '' : new Intl.NumberFormat('en', {maximumFractionDigits: 12}).format(value);
export const percent = prd => prd == null ? 'undefined' : `${prd > 0 ? '+' : ''}${prd.toFixed(2)}%`;
export const seconds = value => value == null ? '' : `${value.toFixed(value < 0.1 ? 3 : 2)} s`;
export const moment = text => new Date(text).toLocaleString([], {dateStyle: 'medium', timeStyle: 'medium'});
