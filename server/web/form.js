import {el} from './dom.js';

/** @typedef {[parameter: string, label: string, hintOrChoices: string | string[]]} Option */

/** @type {Option[]} */
const readingOptions = [
  ['time_unit', 'Unit of bare numbers', ['seconds', 'minutes', 'hours', 'days']],
  ['date_order', 'Order in dates', ['dmy', 'mdy']],
  ['decimal_mark', 'Decimal mark', ['point', 'comma']],
  ['time_zone', 'Time zone', 'Europe/Berlin'],
  ['initial_family', 'Family set up at the start', ''],
  ['default_setup', 'Setup of missing pairs', ''],
  ['setup_weight', 'Cost of a unit of setup time', '0'],
  ['speed', 'Speed between coordinates', ''],
  ['depot', 'Where the route starts', ''],
  ['jobs_sheet', 'Sheet of jobs', ''],
  ['setups_sheet', 'Sheet of setups', ''],
  ['encoding', 'Encoding', 'windows-1250'],
];
/** @type {Option[]} */
const searchOptions = [
  ['pinned', 'Jobs that come first', 'A,B'],
  ['stop_at_gap', 'Stop at a gap of, in %', ''],
  ['seed', 'Seed', ''],
];
export const readingNames = ['start', 'columns', ...readingOptions.map(([name]) => name)];

/** @param {Option} option */
const optionField = ([name, label, hint]) =>
  el(
    'label',
    {},
    el('span', {}, label, ' ', el('small', {}, name)),
    Array.isArray(hint)
      ? el(
          'select',
          {name},
          el('option', {value: ''}, 'automatic'),
          hint.map(choice => el('option', {}, choice)),
        )
      : el('input', {name, placeholder: hint}),
  );

export const optionFields = () => [...readingOptions, ...searchOptions].map(optionField);

/** @param {(files: File[]) => void} add */
export function dropZone(add) {
  const input = el('input', {
    type: 'file',
    id: 'jobs',
    multiple: '',
    onchange: () => {
      add([...(input.files ?? [])]);
      input.value = '';
    },
  });
  /** @type {HTMLElement} */
  const zone = el(
    'div',
    {
      class: 'drop stack',
      ondragover: (/** @type {DragEvent} */ event) => {
        event.preventDefault();
        zone.classList.add('over');
      },
      ondragleave: () => zone.classList.remove('over'),
      ondrop: (/** @type {DragEvent} */ event) => {
        event.preventDefault();
        zone.classList.remove('over');
        add([...(event.dataTransfer?.files ?? [])]);
      },
    },
    el('label', {}, 'Drop your Excel, CSV or JSON files here, or choose them', input),
  );
  return zone;
}

/** @param {File[]} files */
export function formOf(files) {
  const body = new FormData();
  for (const file of files) body.append('file', file);
  return body;
}

export const againFields = () => [
  el(
    'label',
    {},
    'Keep the jobs that start before',
    el('input', {name: 'pin_until', placeholder: '2027-03-22 14:00, or a number'}),
  ),
  el(
    'label',
    {},
    'Move a job only to save at least',
    el('input', {name: 'move_weight', type: 'number', min: 0, step: 'any', placeholder: 0}),
  ),
];
