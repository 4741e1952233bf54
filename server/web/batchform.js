import {json} from './api.js';
import {el, failure, moment, show} from './dom.js';

/**
 * One line is one set, such as: algorithm=ptm, islands=2. The server names what it does not know.
 * @param {string} text
 * @returns {Api['Options'][]}
 */
function optionSets(text) {
  const lines = text.split('\n').filter(line => line.trim());
  return (lines.length > 0 ? lines : ['default']).map(line => {
    const words = line.replaceAll(/\s*=\s*/g, '=').split(/[\s,]+/);
    return Object.fromEntries(words.filter(word => word && word !== 'default').map(optionOf));
  });
}

/** @param {string} word */
function optionOf(word) {
  const [name, value] = word.split(/=(.*)/);
  if (!value) throw new Error(`“${word}” is no option: write a name and a value, such as islands=2.`);
  if (value === 'true' || value === 'false') return [name, value === 'true'];
  return [name, Number.isFinite(Number(value)) ? Number(value) : value];
}

/** @param {string} text */
function seedsOf(text) {
  const words = text.split(/[\s,;]+/).filter(Boolean);
  const wrong = words.find(word => !/^\d{1,15}$/.test(word));
  if (wrong) throw new Error(`“${wrong}” is no seed: write whole numbers, such as 1, 2, 3.`);
  return words.map(Number);
}

/**
 * The stored instances to tick. Those that are ticked stay when the search changes.
 * @param {(error: unknown) => void} report
 * @param {AbortSignal} signal
 */
function instancePicker(report, signal) {
  /** @type {Map<string, Api['Instance']>} */
  const chosen = new Map();
  const choices = el('div', {class: 'ticks'});
  const search = el('input', {type: 'search', id: 'instance-search', maxlength: 60, oninput: load});

  /** @param {Api['Instance']} instance */
  function choice(instance) {
    const toggle = () => chosen.delete(instance.id) || chosen.set(instance.id, instance);
    const box = el('input', {type: 'checkbox', onchange: toggle});
    box.checked = chosen.has(instance.id);
    const details = `${instance.job_count} jobs, ${moment(instance.created_at)}`;
    return el('label', {}, box, el('span', {}, instance.name || 'unnamed', ' ', el('small', {}, details)));
  }

  async function load() {
    const q = search.value;
    try {
      /** @type {Api['InstanceList']} */
      const {items} = await json(`/v1/instances?${new URLSearchParams({q})}`, {signal});
      const shown = [...chosen.values(), ...items.filter(item => !chosen.has(item.id))];
      if (q === search.value) show(choices, shown.length > 0 ? shown.map(choice) : el('small', {}, 'There are none.'));
    } catch (error) {
      report(error);
    }
  }
  return {chosen, load, element: el('div', {}, el('label', {}, 'Stored instances: search by name', search), choices)};
}

/** @param {AbortSignal} signal */
export function batchForm(signal) {
  const messages = el('div');
  /** @param {unknown} error */
  const report = error => show(messages, failure('The batch was not started', error));
  const picker = instancePicker(report, signal);
  const name = el('input', {name: 'name'}),
    seeds = el('input', {name: 'seeds', value: '1, 2, 3'}),
    limit = el('input', {name: 'time_limit', type: 'number', min: 0.001, step: 'any', value: 10, required: ''}),
    sets = el('textarea', {name: 'option_sets', rows: 3, placeholder: 'default\nalgorithm=ptm, islands=2'}),
    files = el('input', {type: 'file', id: 'batch-files', multiple: ''}),
    button = el('button', {class: 'primary', id: 'start-batch'}, 'Start the batch');
  /**
   * A second try does not store these again.
   * @type {WeakMap<File, Api['Instance']>}
   */
  const stored = new WeakMap();

  async function upload() {
    const ids = [];
    for (const file of files.files ?? []) {
      const body = new FormData();
      body.append('file', file);
      /** @type {Api['Instance']} */
      const instance = stored.get(file) ?? (await json('/v1/instances', {method: 'POST', body}));
      stored.set(file, instance);
      ids.push(instance.id);
    }
    return ids;
  }

  async function start() {
    /** @type {Api['BatchRequest']} */
    const wanted = {
      name: name.value.trim(),
      seeds: seedsOf(seeds.value),
      option_sets: optionSets(sets.value).map(set => ({time_limit: limit.valueAsNumber, ...set})),
      instance_ids: [...picker.chosen.keys(), ...(await upload())],
    };
    if (wanted.instance_ids.length === 0) throw new Error('Tick a stored instance, or choose a file.');
    /** @type {Api['Batch']} */
    const batch = await json('/v1/batches', {method: 'POST', body: JSON.stringify(wanted)});
    location.hash = `#/batches/${batch.id}`;
  }

  /** @param {Event} event */
  async function submit(event) {
    event.preventDefault();
    button.disabled = true;
    await start().catch(report);
    button.disabled = false;
  }

  return el(
    'details',
    {class: 'card', id: 'new-batch', ontoggle: picker.load},
    el('summary', {}, 'Start a batch'),
    el(
      'form',
      {class: 'stack', onsubmit: submit},
      picker.element,
      el('label', {}, 'Or files, each of which is one instance', files),
      el(
        'div',
        {class: 'fields'},
        el('label', {}, 'Name', name),
        el('label', {}, 'Seeds', seeds),
        el('label', {}, 'Seconds for each run', limit),
      ),
      el('label', {}, 'Option sets to compare, one to a line', sets),
      messages,
      el('div', {}, button),
    ),
  );
}
