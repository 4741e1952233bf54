import {withRole} from './choices.js';
import {badge, el, scroller} from './dom.js';

/** @type {Record<string, string>} */
const roleLabels = {
  id: 'Job id',
  processing_time: 'Duration',
  due_time: 'Due time of day',
  time_per_unit: 'Time per piece',
  unit: 'Unit of time',
  x: 'x',
  y: 'y',
};
/** @param {string} role */
const labelOf = role => roleLabels[role] ?? role[0].toUpperCase() + role.slice(1).replaceAll('_', ' ');

/**
 * A message ends in advice for the command line, which the buttons replace.
 * @param {Api['Notice']} notice
 */
const withoutAdvice = ({message, choices}) =>
  choices.length === 0 ? message : message.replace(/: (if (it|they) (is|are)|set|rename one,) [^:]*$/, '');

/**
 * @param {string} parameter
 * @param {Settle} settle
 */
function ownValue(parameter, settle) {
  const input = el('input', {
    type: parameter === 'start' ? 'datetime-local' : 'text',
    'aria-label': `Another ${labelOf(parameter).toLowerCase()}`,
  });
  const use = () => input.value && settle(parameter, input.value);
  input.addEventListener('keydown', event => {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    use();
  });
  return el('span', {class: 'own-value'}, input, el('button', {type: 'button', onclick: use}, 'Use'));
}

/**
 * @param {Api['Notice']} notice
 * @param {Settle} settle
 */
function question(notice, settle) {
  const answers = notice.choices.map(choice =>
    el(
      'button',
      {type: 'button', class: 'choice', onclick: () => settle(choice.parameter, choice.value)},
      choice.label,
    ),
  );
  return el(
    'div',
    {class: `notice ${notice.level}`, role: notice.level === 'error' ? 'alert' : 'status'},
    el('p', {}, withoutAdvice(notice)),
    (answers.length > 0 || notice.parameter) &&
      el('div', {class: 'row'}, answers, notice.parameter && ownValue(notice.parameter, settle)),
  );
}

/**
 * @param {Api['PreviewTable']} table
 * @param {Api['PreviewColumn']} column
 * @param {string} id
 * @param {URLSearchParams} parameters
 * @param {Settle} settle
 */
function roleMenu(table, column, id, parameters, settle) {
  /** @type {HTMLSelectElement} */
  const menu = el(
    'select',
    {
      id,
      'aria-label': `The role of ${column.header}`,
      class: column.role ? 'used' : '',
      onchange: () => settle('columns', withRole(parameters.get('columns'), table, column, menu.value)),
    },
    el('option', {value: ''}, 'Not used'),
    table.roles
      .toSorted((a, b) => labelOf(a).localeCompare(labelOf(b)))
      .map(role => el('option', {value: role}, labelOf(role))),
  );
  menu.value = column.role ?? '';
  return menu;
}

/**
 * @param {Api['PreviewTable']} table
 * @param {number} index
 * @param {URLSearchParams} parameters
 * @param {Settle} settle
 */
function tableView(table, index, parameters, settle) {
  const place = [table.file, table.sheet, table.range].filter(Boolean).join(' · ');
  const head =
    table.roles.length > 0 &&
    el(
      'thead',
      {},
      el(
        'tr',
        {},
        table.columns.map(column =>
          el('td', {}, roleMenu(table, column, `role-${index}-${column.letter}`, parameters, settle)),
        ),
      ),
      el(
        'tr',
        {},
        table.columns.map(column =>
          el('th', {scope: 'col'}, column.header, column.unit && el('small', {}, ` ${column.unit}`)),
        ),
      ),
    );
  /** @param {number} at */
  const isSpare = at => head && !table.columns[at].role;
  return el(
    'section',
    {class: 'card found'},
    el('h2', {}, badge(table.kind), ' ', el('span', {class: 'faint'}, place, table.sideways && ', sideways')),
    scroller(
      place,
      el(
        'table',
        {},
        head,
        el(
          'tbody',
          {},
          table.rows.map(row =>
            el(
              'tr',
              {},
              row.map((cell, at) => el('td', {class: isSpare(at) ? 'faint' : ''}, cell)),
            ),
          ),
        ),
      ),
    ),
  );
}

/**
 * @param {Api['Preview']} preview
 * @param {Settle} settle
 */
export const questions = (preview, settle) => preview.notices.map(notice => question(notice, settle));

/**
 * @param {Api['Preview']} preview
 * @param {URLSearchParams} parameters
 * @param {Settle} settle
 */
export const tables = (preview, parameters, settle) =>
  preview.tables.map((table, index) => tableView(table, index, parameters, settle));
