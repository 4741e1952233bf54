import {json, request, save} from './api.js';
import {commands} from './commands.js';
import {el, failure, link, show} from './dom.js';
import {checkUnchanged, formOf, replacedBy} from './files.js';
import {againFields, dropZone, optionFields, readingNames} from './form.js';
import {mappingControls} from './mappings.js';
import {leftOpen, questions} from './notices.js';
import {tables} from './preview.js';
import {Reading} from './reading.js';

const examples = {
  'Paint line, 24 orders': ['paint-line.json'],
  'Three lines with shifts': ['bottling-plant.json'],
  'A dairy with a shared crew': ['dairy.json'],
  'Delivery route, 14 stops': ['route-stops.csv', 'route-travel.csv'],
  'Three vans, 60 stops': ['delivery-stops.csv', 'delivery-vans.csv', 'delivery-settings.csv'],
};

/**
 * The form as it was left, so that Back finds it again.
 * @type {{id?: string, files: File[], answers: Api['Choice'][], values: [string, string][]} | undefined}
 */
let left;

/** @param {Api['Preview']} preview */
function readiness({job_count: jobs, operation_count: operations, machine_count: machines, start_at: start, notices}) {
  const open = leftOpen(notices).length;
  return [
    `Ready: ${jobs} jobs`,
    operations && ` with ${operations} operations`,
    ` on ${machines === 1 ? 'one machine' : `${machines} machines`}`,
    start && `, from ${start}`,
    '. ',
    open > 0 && el('strong', {}, `${open === 1 ? 'One point above is' : `${open} points above are`} still open.`),
  ];
}

/** @type {(label: string, name: string, remove: () => void) => HTMLElement} */
const chip = (label, name, remove) =>
  el('button', {type: 'button', class: 'chip', 'aria-label': name, onclick: remove}, `${label} ✕`);

/**
 * With an id, the page plans again from that run.
 * @param {Visit} visit
 */
export async function solvePage({main, signal, id}) {
  /** @type {Api['Run'] | null} */
  const earlier = id ? await json(`/v1/runs/${id}`, {signal}) : null;
  const chosen = el('div', {class: 'row'});
  const messages = el('div', {id: 'messages', class: 'stack', tabindex: -1});
  const choices = el('div', {id: 'choices', class: 'row'});
  const mappings = el('div', {id: 'mappings', class: 'stack'});
  const found = el('div', {id: 'tables', class: 'stack'});
  const summary = el('p', {id: 'summary', role: 'status'});
  const howTo = el('details', {hidden: ''});
  const solveButton = el('button', {class: 'primary', id: 'solve'}, earlier ? 'Plan again' : 'Solve');
  /** @type {File[]} */
  let replaced = [];
  /** Changes run one after another, so that none sees half of the one before. */
  let changing = Promise.resolve();

  function parameters() {
    const given = new URLSearchParams();
    for (const [name, value] of new FormData(form)) if (value !== '') given.append(name, String(value));
    if (earlier) given.append('from_run', earlier.id);
    return given;
  }

  /** @param {() => Promise<void>} step */
  function change(step) {
    changing = changing.then(step).then(
      () => render(),
      error => render(failure('The files could not be read', error)),
    );
    return changing;
  }

  /** @param {() => void} edit */
  const revise = edit =>
    change(() => {
      edit();
      return reading.look();
    });

  /** @param {Api['Choice']} choice */
  async function settle(choice) {
    const byButton = messages.contains(document.activeElement);
    await revise(() => reading.take(choice));
    if (byButton) (firstAnswer('.choice') ?? solveButton).focus();
  }

  /** @type {Answer} */
  const answer = (subject, value, label) => settle({parameter: 'answers', value: `${subject}=${value}`, label});

  /** @type {(selector: string) => HTMLElement | null} */
  const firstAnswer = selector => messages.querySelector(`.error ${selector}`);

  /** @param {File[]} added */
  const add = added =>
    change(async () => {
      const gone = await replacedBy(reading.files, added, signal);
      const kept = reading.files.filter(file => !gone.includes(file));
      replaced = gone.filter(file => !added.some(other => other.name === file.name));
      await reading.open([...kept, ...added], gone.length === 0);
    });

  /** @param {File[]} files */
  const keep = files =>
    change(() => {
      replaced = [];
      return reading.open(files, files.length > 0);
    });

  /** @param {Child} [trouble] */
  function render(trouble) {
    const {files, preview} = reading;
    const focused = document.activeElement?.id ?? '';
    show(
      chosen,
      files.map(file => chip(file.name, `Remove ${file.name}`, () => keep(files.filter(other => other !== file)))),
      replaced.length > 0 && [
        el('span', {class: 'faint'}, `in place of ${replaced.map(file => file.name).join(', ')}`),
        el('button', {type: 'button', id: 'keep-both', onclick: () => keep([...replaced, ...files])}, 'Keep both'),
      ],
    );
    show(messages, trouble, preview && questions(preview.notices, settle));
    showChoices();
    show(mappings, preview && mappingControls(preview, reading.field('mapping').value, settle));
    show(found, preview && tables(preview, answer));
    show(summary, preview?.ok && readiness(preview));
    showCommands();
    if (/^(role|kind|header)-/.test(focused)) document.getElementById(focused)?.focus();
  }

  function showChoices() {
    const all = reading.files.length > 0 ? reading.choices : [];
    const forget = () => revise(() => reading.clear());
    show(
      choices,
      (all.length > 0 || reading.recalled) &&
        el(
          'span',
          {class: 'faint'},
          reading.recalled ? 'Your earlier choices for these headers apply:' : 'Your choices:',
        ),
      all.map(({label, undo}) => chip(label, `Take back ${label}`, () => revise(undo))),
      reading.recalled && el('button', {type: 'button', onclick: forget}, 'Forget them'),
    );
  }

  function showCommands() {
    howTo.hidden = reading.files.length === 0;
    show(
      howTo,
      el('summary', {}, 'The same from a terminal'),
      commands(reading.files, parameters()).map(line => el('pre', {tabindex: 0}, line)),
    );
  }

  /**
   * @param {File[]} files
   * @param {URLSearchParams} given
   * @returns {Promise<Api['Run']>}
   */
  function submit(files, given) {
    if (files.length > 0) return json(`/v1/solve?${given}`, {method: 'POST', body: formOf(files)});
    if (!earlier) throw new Error('Choose a file first, or try an example.');
    given.delete('from_run');
    return json(`/v1/runs/${earlier.id}/replan?${given}`, {method: 'POST', body: '{}'});
  }

  /** @param {() => Promise<Api['Run'] | undefined>} start */
  async function solve(start) {
    if (form.ariaBusy) return;
    form.ariaBusy = 'true';
    try {
      const run = await start();
      if (run) location.hash = `#/runs/${run.id}`;
    } catch (error) {
      reading.preview = null;
      render(failure('Nothing was solved', error));
    } finally {
      form.ariaBusy = null;
    }
  }

  async function submitChosen() {
    await changing;
    await checkUnchanged(reading.files);
    if (reading.preview?.ok !== false) return submit(reading.files, parameters());
    (firstAnswer('button') ?? messages).focus();
  }

  /** @param {string[]} names */
  async function submitExample(names) {
    const fetched = names.map(async name => new File([await (await request(`/assets/examples/${name}`)).blob()], name));
    const given = [...parameters()].filter(([name]) => !readingNames.includes(name));
    return submit(await Promise.all(fetched), new URLSearchParams(given));
  }

  /** @type {(path: string, name: string) => () => void} */
  const saveTemplate = (path, name) => () =>
    save(path, name).catch(error => render(failure('That did not work', error)));

  /** @type {HTMLFormElement} */
  const form = el(
    'form',
    {
      class: 'card stack',
      onsubmit: (/** @type {Event} */ event) => {
        event.preventDefault();
        solve(submitChosen);
      },
      onchange: (/** @type {{target: HTMLInputElement}} */ {target}) =>
        readingNames.includes(target.name) ? change(() => reading.look()) : showCommands(),
    },
    dropZone(add, signal),
    chosen,
    messages,
    choices,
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
    ['columns', 'answers', 'mapping'].map(name => el('input', {type: 'hidden', name})),
    howTo,
    mappings,
    summary,
    el(
      'div',
      {class: 'row'},
      solveButton,
      !earlier && [
        el('span', {class: 'faint'}, 'or try'),
        Object.entries(examples).map(([label, names]) =>
          el('button', {type: 'button', class: 'example', onclick: () => solve(() => submitExample(names))}, label),
        ),
        el(
          'button',
          {type: 'button', id: 'template', onclick: saveTemplate('/v1/template', 'parptm-template.xlsx')},
          '↓ Template',
        ),
        el(
          'button',
          {
            type: 'button',
            id: 'fleet-template',
            onclick: saveTemplate('/v1/template/fleet', 'parptm-fleet-template.xlsx'),
          },
          '↓ Template for vans',
        ),
      ],
    ),
  );
  const reading = new Reading(form);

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
            '. Add all of today’s files, or none to keep the same jobs. To replace the orders alone, use “What has changed” on that page.',
          ]
        : 'For lines with changeovers and shifts, or routes with travel times. Nothing is stored until you solve.',
    ),
    form,
    found,
  );

  if (left && left.id === id) {
    for (const [name, value] of left.values) reading.field(name).value = value;
    reading.answers = left.answers;
    keep(left.files);
  }
  signal.addEventListener('abort', () => {
    /** @type {[string, string][]} */
    const values = [...new FormData(form)].map(([name, value]) => [name, String(value)]);
    left = {id, files: reading.files, answers: reading.answers, values};
  });
}
