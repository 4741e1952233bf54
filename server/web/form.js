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
  ['return_to_depot', 'Return to the depot', 'true or false'],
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
export const readingNames = ['start', 'columns', 'answers', 'mapping', ...readingOptions.map(([name]) => name)];

/** @type {Record<string, string>} */
const plainValues = {dmy: 'day first', mdy: 'month first'};

/**
 * A parameter's value in a planner's words.
 * @param {string} name
 * @param {string} value
 */
export function inWords(name, value) {
  const label = readingOptions.find(([own]) => own === name)?.[1] ?? name[0].toUpperCase() + name.slice(1);
  return `${label}: ${plainValues[value] ?? value}`;
}

/** @param {Option} option */
const optionField = ([name, label, hint]) =>
  el(
    'label',
    {},
    el('span', {}, label),
    Array.isArray(hint)
      ? el(
          'select',
          {name},
          el('option', {value: ''}, 'automatic'),
          hint.map(choice => el('option', {value: choice}, plainValues[choice] ?? choice)),
        )
      : el('input', {name, placeholder: hint}),
  );

export const optionFields = () => [...readingOptions, ...searchOptions].map(optionField);

/**
 * A drop anywhere on the page counts, until the signal says that the user has left it.
 * @param {(files: File[]) => void} add
 * @param {AbortSignal} signal
 */
export function dropZone(add, signal) {
  const input = el('input', {
    type: 'file',
    id: 'jobs',
    multiple: '',
    onchange: () => {
      add([...(input.files ?? [])]);
      input.value = '';
    },
  });
  const zone = el(
    'div',
    {class: 'drop stack'},
    el('label', {}, 'Drop your Excel, CSV or JSON files here, or choose them', input),
  );

  /** @param {DragEvent} event */
  function follow(event) {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    zone.classList.toggle('over', event.type === 'dragover');
    if (event.type === 'drop') add([...event.dataTransfer.files]);
  }
  for (const type of /** @type {const} */ (['dragover', 'dragleave', 'drop'])) {
    document.addEventListener(type, follow, {signal, capture: true});
  }
  return zone;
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
