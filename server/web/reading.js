// How the chosen files are read: the planner's choices, and the preview that they give.

import {checkUnchanged, previewOf} from './files.js';
import {inWords, readingNames} from './form.js';
import {firstDay, keyOf, localNow, localStart, nextStart, recall, remember} from './memory.js';

const lastingNames = readingNames.filter(name => !['start', 'answers', 'initial_family'].includes(name));

export class Reading {
  /** @type {File[]} */
  files = [];
  /** @type {Api['Preview'] | null} */
  preview = null;
  /** @type {Api['Choice'][]} */
  answers = [];
  /** Whether any choice came from an earlier file. */
  recalled = false;
  #key = '';
  /** @type {string | undefined} */
  #firstDay;
  /** @type {AbortController | undefined} */
  #looking;

  /** @param {HTMLFormElement} form */
  constructor(form) {
    this.form = form;
  }

  /** @param {string} name */
  field(name) {
    return /** @type {HTMLInputElement} */ (this.form.elements.namedItem(name));
  }

  /** Each choice that applies, with what takes it back. */
  get choices() {
    const parameters = lastingNames
      .filter(name => this.field(name).value)
      .map(name => ({
        label: inWords(name, this.field(name).value),
        undo: () => {
          this.field(name).value = '';
        },
      }));
    const answers = this.answers.map(answer => ({
      label: answer.label,
      undo: () => {
        this.answers = this.answers.filter(other => other !== answer);
      },
    }));
    return [...parameters, ...answers];
  }

  clear() {
    for (const name of readingNames) this.field(name).value = '';
    this.answers = [];
    this.recalled = false;
  }

  /** @param {Api['Choice']} choice */
  take(choice) {
    if (choice.parameter !== 'answers') {
      this.field(choice.parameter).value = choice.parameter === 'start' ? localStart(choice.value) : choice.value;
      return;
    }
    // The server's value has the earlier answers first.
    const given = this.field('answers').value;
    const value = given && choice.value.startsWith(`${given};`) ? choice.value.slice(given.length + 1) : choice.value;
    const subject = value.slice(0, value.lastIndexOf('=') + 1);
    this.answers = [...this.answers.filter(other => !other.value.startsWith(subject)), {...choice, value}];
  }

  /** Reads the files by the present choices, and keeps those for the next export. */
  async look() {
    await this.#preview();
    const start = this.field('start').value;
    remember(this.#key, {
      parameters: lastingNames.map(name => [name, this.field(name).value]),
      answers: this.answers.filter(answer => !answer.once),
      start: start ? {value: start, chosenOn: localNow().slice(0, 10), firstDay: this.#firstDay} : undefined,
    });
  }

  /**
   * New files start from their own settings, and from what was chosen for files like them.
   * @param {File[]} files
   * @param {boolean} keepChoices
   */
  async open(files, keepChoices) {
    if (!keepChoices) this.clear();
    this.files = files;
    const plain = await this.#preview(new URLSearchParams());
    this.#key = plain ? keyOf(plain) : '';
    this.#firstDay = plain ? firstDay(plain) : undefined;
    const memory = plain && recall(plain);
    if (plain && memory) this.#apply(memory, plain);
    if (this.choices.length > 0 || this.field('start').value) await this.#preview();

    // Only now may it be plain that the files need a start.
    const day = this.preview ? firstDay(this.preview) : undefined;
    this.#firstDay = day ?? this.#firstDay;
    if (memory?.start && day !== undefined) {
      this.field('start').value = nextStart(memory.start, day);
      this.recalled = true;
      await this.#preview();
    }
  }

  /**
   * @param {Memory} memory
   * @param {Api['Preview']} plain
   */
  #apply(memory, plain) {
    const before = this.choices.length;
    const ownSettings = plain.mapping?.tables.flatMap(table => Object.values(table.labels ?? {})) ?? [];
    for (const [name, value] of memory.parameters) {
      const isGone = name === 'mapping' && !plain.fitting_mappings?.includes(value);
      if (!ownSettings.includes(name) && !isGone) this.field(name).value ||= value;
    }
    if (this.answers.length === 0) this.answers = memory.answers;
    this.recalled ||= this.choices.length > before;
  }

  /**
   * @param {URLSearchParams} [query]
   * @returns {Promise<Api['Preview'] | null>}
   */
  async #preview(query) {
    this.#looking?.abort();
    this.#looking = new AbortController();
    const {signal} = this.#looking;
    this.preview = null;
    this.field('answers').value = this.answers.map(answer => answer.value).join(';');
    const given = readingNames.map(name => [name, this.field(name).value]).filter(([, value]) => value);
    await checkUnchanged(this.files);
    if (this.files.length === 0) return null;

    const preview = await previewOf(this.files, query ?? new URLSearchParams(given), signal);
    this.preview = preview;
    if (!query && preview.ok === false) this.#firstDay = firstDay(preview) ?? this.#firstDay;
    const start = localStart(preview.mapping?.settings?.start ?? '');
    if (query || this.field('start').value || start === (preview.mapping?.settings?.start ?? '')) return preview;
    this.field('start').value = start;
    return this.#preview();
  }
}
