import {el, scroller} from './dom.js';

/** @param {string} text */
const capital = text => text[0].toUpperCase() + text.slice(1);

/**
 * The roles of other kinds of table come last. Choosing one changes the table's kind.
 * @param {Api['Preview']} preview
 * @param {Api['PreviewTable']} table
 * @param {Api['PreviewColumn']} column
 * @param {string} id
 * @param {Answer} answer
 */
function roleMenu(preview, table, column, id, answer) {
  const labels = preview.role_labels ?? {};
  /** @param {string[]} roles */
  const options = roles =>
    roles
      .toSorted((a, b) => labels[a].localeCompare(labels[b]))
      .map(role => el('option', {value: role}, capital(labels[role])));
  const others = Object.keys(labels).filter(role => role !== 'ignore' && !table.roles.includes(role));
  const name = column.header || `Column ${column.letter}`;

  /** @type {HTMLSelectElement} */
  const menu = el(
    'select',
    {
      id,
      'aria-label': `The role of ${name}`,
      class: column.role && column.role !== 'attribute' ? 'used' : '',
      onchange: () => answer(`role:${column.subject}`, menu.value, `${name}: ${labels[menu.value]}`),
    },
    el('option', {value: 'ignore'}, 'Not used'),
    options(table.roles),
    el('optgroup', {label: 'In other tables'}, options(others)),
  );
  menu.value = column.role ?? 'ignore';
  return menu;
}

/**
 * @param {Api['Preview']} preview
 * @param {Api['PreviewTable']} table
 * @param {number} index
 * @param {Answer} answer
 */
function tableControls(preview, table, index, answer) {
  const name = table.sheet ?? table.file;
  /** @type {HTMLSelectElement} */
  const kind = el(
    'select',
    {id: `kind-${index}`, onchange: () => answer(`kind:${table.reference}`, kind.value, `${name}: ${kind.value}`)},
    preview.kinds?.map(own => el('option', {value: own}, own === 'ignored' ? 'Nothing to plan by' : capital(own))),
  );
  kind.value = table.kind;

  /** @type {HTMLInputElement} */
  const row = el('input', {
    id: `header-${index}`,
    type: 'number',
    min: 0,
    value: table.sideways ? '' : (table.header_row ?? 0),
    onchange: () => answer(`header:${table.reference}`, row.value || '0', `${name}: header in row ${row.value || 0}`),
  });
  const hasHeader = table.kind !== 'setup grid' && table.kind !== 'settings';
  return [el('label', {}, 'It holds', kind), hasHeader && el('label', {}, 'Header in row', row)];
}

/**
 * @param {Api['Preview']} preview
 * @param {Api['PreviewTable']} table
 * @param {number} index
 * @param {Answer} answer
 */
function tableView(preview, table, index, answer) {
  const place = [table.file, table.sheet, table.range].filter(Boolean).join(' · ');
  const menus = table.columns.map(column =>
    el('td', {}, roleMenu(preview, table, column, `role-${index}-${column.letter}`, answer)),
  );
  const headers = table.columns.map(column =>
    el('th', {scope: 'col'}, column.header, column.unit && el('small', {}, ` ${column.unit}`)),
  );
  const head = table.roles.length > 0 && el('thead', {}, el('tr', {}, menus), el('tr', {}, headers));

  /** @type {(text: string, at: number) => HTMLElement} */
  const cell = (text, at) => el('td', {class: head && !table.columns[at].role ? 'faint' : ''}, text);
  const rows = table.rows.map(row => el('tr', {}, row.map(cell)));
  return el(
    'section',
    {class: 'card found'},
    el(
      'div',
      {class: 'row'},
      el('h2', {}, place, table.sideways && ', sideways'),
      tableControls(preview, table, index, answer),
    ),
    scroller(place, el('table', {}, head, el('tbody', {}, rows))),
  );
}

/**
 * @param {Api['Preview']} preview
 * @param {Answer} answer
 */
export const tables = (preview, answer) =>
  preview.tables.map((table, index) => tableView(preview, table, index, answer));
