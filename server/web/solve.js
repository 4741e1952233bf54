import {json, request} from './api.js';
import {el, failure, show} from './dom.js';

const examples = {
  'Paint line, 24 orders': {jobs: 'paint-line.json'},
  'Delivery route, 14 stops': {jobs: 'route-stops.csv', setups: 'route-travel.csv'},
};

// Each is [parameter, label, hint or choices].
const readingOptions = [
  ['time_unit', 'Unit of times', ['seconds', 'minutes', 'hours', 'days']],
  ['date_order', 'Order in dates', ['dmy', 'mdy']],
  ['decimal_mark', 'Decimal mark', ['point', 'comma']],
  ['time_zone', 'Time zone', 'Europe/Berlin'],
  ['initial_family', 'Family set up at the start', ''],
  ['default_setup', 'Setup of missing pairs', ''],
  ['columns', 'Column names', 'due_date=Ship by'],
  ['jobs_sheet', 'Sheet of jobs', ''],
  ['setups_sheet', 'Sheet of setups', ''],
  ['encoding', 'Encoding', 'windows-1250'],
  ['pinned', 'Jobs that come first', 'A,B'],
  ['seed', 'Seed', ''],
];

// Errors name the parameter that settles them, so each label shows its own.
const optionField = ([name, label, hint]) => el('label', {}, el('span', {}, label, ' ', el('small', {}, name)),
  Array.isArray(hint) ? el('select', {name}, el('option', {value: ''}, 'automatic'), hint.map(choice => el('option', {}, choice))) : el('input', {name, placeholder: hint}));

function dropZone(inputs) {
  const zone = el('div', {
    class: 'drop stack',
    ondragover: event => { event.preventDefault(); zone.classList.add('over'); },
    ondragleave: () => zone.classList.remove('over'),
    ondrop: event => {
      event.preventDefault();
      zone.classList.remove('over');
      const isSetups = file => /setup|change|travel|matrix|dist/i.test(file.name);
      const files = [...event.dataTransfer.files].sort((a, b) => isSetups(a) - isSetups(b));
      const second = files.length === 1 && (event.target === inputs.setups || inputs.jobs.files.length > 0 && isSetups(files[0]));
      (second ? [inputs.setups] : [inputs.jobs, inputs.setups]).forEach((input, at) => {
        const chosen = new DataTransfer();
        if (files[at]) chosen.items.add(files[at]);
        input.files = chosen.files;
      });
    },
  }, el('p', {class: 'faint'}, 'Drop an Excel, CSV, JSON or wtsds file here, or choose it.'),
  el('div', {class: 'row'}, el('label', {}, 'Jobs', inputs.jobs), el('label', {}, 'Setups, if in a file of their own', inputs.setups)));
  return zone;
}

export function solvePage({main}) {
  const inputs = {jobs: el('input', {type: 'file', id: 'jobs', required: ''}), setups: el('input', {type: 'file', id: 'setups'})};
  const messages = el('div', {id: 'messages', hidden: ''});

  async function solve(readFile) {
    if (form.ariaBusy) return;
    form.ariaBusy = 'true';
    show(messages, 'Uploading…').hidden = false;
    try {
      const body = new FormData();
      for (const part of Object.keys(inputs)) {
        const file = await readFile(part);
        if (file) body.append(part, file);
      }
      const query = new URLSearchParams([...new FormData(form)].filter(([, value]) => value !== ''));
      location.hash = `#/runs/${(await json(`/v1/solve?${query}`, {method: 'POST', body})).id}`;
    } catch (error) {
      show(messages, failure('Nothing was solved', error)).scrollIntoView({block: 'nearest'});
    }
    form.ariaBusy = null;
  }

  const exampleButton = ([label, files]) => el('button', {
    type: 'button', class: 'example',
    onclick: () => solve(async part => files[part] && new File([await (await request(`/assets/examples/${files[part]}`)).blob()], files[part])),
  }, label);

  const form = el('form', {class: 'card stack', onsubmit: event => { event.preventDefault(); solve(part => inputs[part].files[0]); }},
    dropZone(inputs),
    el('div', {class: 'fields'},
      el('label', {}, 'Time limit, in seconds', el('input', {name: 'time_limit', type: 'number', min: 0.01, step: 'any', value: 5, required: ''})),
      el('label', {}, 'Start, for due dates', el('input', {name: 'start', type: 'datetime-local'}))),
    el('details', {}, el('summary', {}, 'More options'), el('div', {class: 'fields'}, readingOptions.map(optionField))),
    messages,
    el('div', {class: 'row'}, el('button', {class: 'primary', id: 'solve'}, 'Solve'), el('span', {class: 'faint'}, 'or try'), Object.entries(examples).map(exampleButton)));

  show(main, el('h1', {}, 'Put jobs in the order that is least late'),
    el('p', {class: 'faint'}, 'For one machine with changeovers, or one route with travel times. A job has a duration, a due date and a weight.'), form);
}
