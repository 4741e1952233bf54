import {json, request, save} from './api.js';
import {commands, recall, remember} from './choices.js';
import {el, failure, link, show} from './dom.js';
import {againFields, dropZone, formOf, optionFields, readingNames} from './form.js';
import {questions, tables} from './preview.js';

const examples = {
  'Paint line, 24 orders': ['paint-line.json'],
  'Three lines with shifts': ['bottling-plant.json'],
  'A dairy with a shared crew': ['dairy.json'],
  'Delivery route, 14 stops': ['route-stops.csv', 'route-travel.csv'],
};

/**
 * With an id, the page plans again from that run.
 * @param {Visit} visit
 */
export async function solvePage({main, signal, id}) {
  /** @type {Api['Run'] | null} */
  const earlier = id ? await json(`/v1/runs/${id}`, {signal}) : null;
  const chosen = el('div', {class: 'row'}),
    messages = el('div', {id: 'messages', class: 'stack'}),
    found = el('div', {id: 'tables', class: 'stack'});
  const summary = el('p', {id: 'summary', role: 'status'}),
    howTo = el('details', {hidden: ''});
  const solveButton = el('button', {class: 'primary', id: 'solve'}, earlier ? 'Plan again' : 'Solve');
  /** @type {File[]} */
  let files = [];
  /** @type {Api['Preview'] | null} */
  let preview = null;
  /** @type {AbortController | undefined} */
  let looking;
  let recalled = false;

  /** @param {string} name */
  const field = name => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));

  function parameters() {
    const given = new URLSearchParams();
    for (const [name, value] of new FormData(form)) if (value !== '') given.append(name, String(value));
    if (earlier) given.append('from_run', earlier.id);
    return given;
  }

  /**
   * @param {boolean} fresh
   * @returns {Promise<void>}
   */
  async function look(fresh) {
    looking?.abort();
    const own = new AbortController();
    looking = own;
    show(
      chosen,
      files.map(file =>
        el(
          'button',
          {
            type: 'button',
            'aria-label': `Remove ${file.name}`,
            onclick: () => setFiles(files.filter(other => other !== file)),
          },
          `${file.name} ✕`,
        ),
      ),
    );
    preview = null;
    try {
      const query = new URLSearchParams([...parameters()].filter(([name]) => readingNames.includes(name)));
      if (files.length > 0)
        preview = await json(`/v1/preview?${query}`, {method: 'POST', body: formOf(files), signal: own.signal});
    } catch (error) {
      if (!own.signal.aborted) render(failure('The files could not be read', error));
      return;
    }
    const choices = fresh && preview && recall(preview);
    if (!choices) return render();
    for (const [name, value] of choices) field(name).value ||= value;
    recalled = true;
    await look(false);
  }

  /** @param {Child} [trouble] */
  function render(trouble) {
    const focused = document.activeElement?.id ?? '';
    show(messages, trouble, preview && questions(preview, settle));
    show(found, preview && tables(preview, parameters(), settle));
    show(
      summary,
      preview?.ok &&
        `Ready: ${preview.job_count} jobs${preview.operation_count ? ` with ${preview.operation_count} operations` : ''} on ${preview.machine_count === 1 ? 'one machine' : `${preview.machine_count} machines`}. `,
      preview &&
        recalled && [
          'Your earlier choices for these headers apply. ',
          el('button', {type: 'button', onclick: forget}, 'Forget them'),
        ],
    );
    showCommands();
    if (focused.startsWith('role-')) document.getElementById(focused)?.focus();
  }

  function showCommands() {
    howTo.hidden = files.length === 0;
    show(
      howTo,
      el('summary', {}, 'The same from a terminal'),
      commands(files, parameters()).map(line => el('pre', {tabindex: 0}, line)),
    );
  }

  /**
   * @param {string} name
   * @param {string} value
   */
  async function settle(name, value) {
    const byButton = messages.contains(document.activeElement);
    field(name).value = value;
    await look(false);
    if (byButton) (firstAnswer('.choice') ?? solveButton).focus();
  }

  /** @type {(selector: string) => HTMLElement | null} */
  const firstAnswer = selector => messages.querySelector(`.error ${selector}`);

  function clearChoices() {
    for (const name of readingNames.filter(name => name !== 'start')) field(name).value = '';
    recalled = false;
  }

  function forget() {
    if (preview) remember(preview, new URLSearchParams());
    clearChoices();
    look(false);
  }

  /** @param {File[]} next */
  function setFiles(next) {
    if (next.length === 0) clearChoices();
    files = next;
    return look(true);
  }

  /** @returns {Promise<Api['Run']>} */
  function submit() {
    if (files.length > 0) return json(`/v1/solve?${parameters()}`, {method: 'POST', body: formOf(files)});
    if (!earlier) throw new Error('Choose a file first, or try an example.');
    /** @param {[string, string]} parameter */
    const asOption = ([name, value]) => [
      name,
      name === 'pinned' ? value.split(',') : Number.isNaN(Number(value)) ? value : Number(value),
    ];
    const options = Object.fromEntries(
      [...parameters()].filter(([name]) => !readingNames.includes(name)).map(asOption),
    );
    return json('/v1/runs', {method: 'POST', body: JSON.stringify({instance_id: earlier.instance_id, options})});
  }

  async function solve() {
    if (form.ariaBusy) return;
    form.ariaBusy = 'true';
    try {
      if (preview && !preview.ok) return (firstAnswer('button') ?? messages).focus();
      const run = await submit();
      if (preview) remember(preview, parameters());
      location.hash = `#/runs/${run.id}`;
    } catch (error) {
      render(failure('Nothing was solved', error));
    } finally {
      form.ariaBusy = null;
    }
  }

  /** @param {string[]} names */
  async function tryExample(names) {
    clearChoices();
    files = await Promise.all(
      names.map(async name => new File([await (await request(`/assets/examples/${name}`)).blob()], name)),
    );
    preview = null;
    await solve();
  }

  /** @param {unknown} error */
  const report = error => render(failure('That did not work', error));
  /** @type {HTMLFormElement} */
  const form = el(
    'form',
    {
      class: 'card stack',
      onsubmit: (/** @type {Event} */ event) => {
        event.preventDefault();
        solve();
      },
      onchange: (/** @type {{target: HTMLInputElement}} */ {target}) =>
        readingNames.includes(target.name) ? look(false) : showCommands(),
    },
    dropZone(added => setFiles([...files.filter(file => !added.some(other => other.name === file.name)), ...added])),
    chosen,
    messages,
    el(
      'div',
      {class: 'fields'},
      el(
        'label',
        {},
        'Time limit, in seconds',
        el('input', {name: 'time_limit', type: 'number', min: 0.01, step: 'any', value: 5, required: ''}),
      ),
      el('label', {}, 'Start of the plan', el('input', {name: 'start', type: 'datetime-local'})),
      earlier && againFields(),
    ),
    el('details', {}, el('summary', {}, 'More options'), el('div', {class: 'fields'}, optionFields())),
    el('input', {type: 'hidden', name: 'columns'}),
    howTo,
    summary,
    el(
      'div',
      {class: 'row'},
      solveButton,
      !earlier && [
        el('span', {class: 'faint'}, 'or try'),
        Object.entries(examples).map(([label, names]) =>
          el('button', {type: 'button', class: 'example', onclick: () => tryExample(names).catch(report)}, label),
        ),
        el(
          'button',
          {type: 'button', id: 'template', onclick: () => save('/v1/template', 'parptm-template.xlsx').catch(report)},
          '↓ Template',
        ),
      ],
    ),
  );
  messages.tabIndex = -1;

  show(
    main,
    el('h1', {}, earlier ? 'Plan again' : 'Put jobs in the order that is least late'),
    el(
      'p',
      {class: 'faint'},
      earlier
        ? [
            'From ',
            link(`/runs/${id}`, earlier.instance_name || 'this run'),
            '. Add today’s files, or none to keep the same jobs. Jobs match by id, and only those that need to will move.',
          ]
        : 'For lines with changeovers and shifts, or routes with travel times. Nothing is stored until you solve.',
    ),
    form,
    found,
  );
}
