import {request, saveBlob} from './api.js';
import {el} from './dom.js';

/**
 * A mapping is for every day's export, so its start is a time of day.
 * @param {Api['Mapping']} mapping
 */
function everyDay(mapping) {
  const time = /T(\d\d:\d\d)$/.exec(mapping.settings?.start ?? '')?.[1];
  const settings = time ? {...mapping.settings, start: `today at ${time}`} : mapping.settings;
  return JSON.stringify({...mapping, settings}, null, 2);
}

/**
 * Offers the stored mappings that fit, and to keep the present one.
 * @param {Api['Preview']} preview
 * @param {string} inUse
 * @param {Settle} settle
 */
export function mappingControls({ok, mapping, fitting_mappings: fitting = []}, inUse, settle) {
  const offers = fitting
    .filter(name => name !== inUse)
    .map(value =>
      el(
        'button',
        {type: 'button', class: 'mapping', onclick: () => settle({parameter: 'mapping', value, label: ''})},
        `Read by the saved mapping “${value}”`,
      ),
    );
  return [offers.length > 0 && el('div', {class: 'row'}, offers), ok && mapping && saving(everyDay(mapping), inUse)];
}

/**
 * @param {string} body
 * @param {string} inUse
 */
function saving(body, inUse) {
  const name = el('input', {id: 'mapping-name', 'aria-label': 'The mapping’s name', placeholder: 'Name', value: inUse});
  const outcome = el('span', {role: 'status', class: 'faint'});
  async function store() {
    if (!name.value.trim()) return name.focus();
    try {
      await request(`/v1/mappings/${encodeURIComponent(name.value.trim())}`, {method: 'PUT', body});
      outcome.textContent = 'Saved for everyone on this server.';
    } catch (error) {
      outcome.textContent = /** @type {Error} */ (error).message;
    }
  }
  name.addEventListener('keydown', event => {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    store();
  });
  return el(
    'details',
    {id: 'saving'},
    el('summary', {}, 'Save how these files are read'),
    el(
      'div',
      {class: 'row'},
      el(
        'span',
        {class: 'own-value'},
        name,
        el('button', {type: 'button', id: 'save-mapping', onclick: store}, 'Save'),
      ),
      el('button', {type: 'button', onclick: () => saveBlob(new Blob([body]), 'mapping.json')}, '↓ mapping.json'),
      outcome,
    ),
  );
}
