import {el, notice} from './dom.js';

/** @type {Record<string, string>} */
const titles = {question: 'Question', unsupported: 'Not modelled', assumed: 'Assumed'};

/**
 * A message may end in advice for the command line, which the buttons replace.
 * @param {Api['Notice']} own
 */
export const textOf = own => own.summary ?? own.message;

/**
 * Those that may make the plan one for another problem.
 * @param {Api['Notice'][]} notices
 */
export const leftOpen = (notices = []) =>
  notices.filter(own => own.level === 'question' || own.level === 'unsupported');

/**
 * @param {string} parameter
 * @param {Settle} settle
 */
function ownValue(parameter, settle) {
  const input = el('input', {
    type: parameter === 'start' ? 'datetime-local' : 'text',
    'aria-label': `Another ${parameter.replaceAll('_', ' ')}`,
  });
  const use = () => input.value && settle({parameter, value: input.value, label: ''});
  input.addEventListener('keydown', event => {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    use();
  });
  return el('span', {class: 'own-value'}, input, el('button', {type: 'button', onclick: use}, 'Use'));
}

/**
 * @param {Api['Notice']} own
 * @param {Settle} settle
 */
function question(own, settle) {
  const answers = own.choices.map(choice => {
    const label = choice.value.endsWith(`accept:${`${own.code} ${own.subject ?? ''}`.trim()}=yes`)
      ? `${choice.label}: ${own.subject ?? own.code}`
      : choice.label;
    return el('button', {type: 'button', class: 'choice', onclick: () => settle({...choice, label})}, choice.label);
  });
  return el(
    'div',
    {class: `notice ${own.stops ? 'error' : own.level}`, role: own.stops ? 'alert' : 'status'},
    el('p', {}, titles[own.level] && el('strong', {}, titles[own.level], ': '), textOf(own)),
    (answers.length > 0 || own.parameter) &&
      el('div', {class: 'row'}, answers, own.parameter && ownValue(own.parameter, settle)),
  );
}

/**
 * @param {Api['Notice'][]} notices
 * @param {Settle} settle
 */
export const questions = (notices, settle) => [
  notices.filter(own => own.level !== 'ignored').map(own => question(own, settle)),
  notice('ignored', 'For the record', notices.filter(own => own.level === 'ignored').map(textOf)),
];

/**
 * A run's warnings, with those that leave its problem in doubt apart.
 * @param {Api['Run']} run
 */
export function warningsOf({warnings, result}) {
  const open = leftOpen(result?.notices);
  const others = warnings
    .filter(warning => !open.some(own => own.message === warning))
    .map(warning => result?.notices?.find(own => own.message === warning)?.summary ?? warning);
  return [
    notice('warning', 'This plan leaves out, or is not sure of', open.map(textOf)),
    notice('ignored', 'About your file and options', others),
  ];
}
