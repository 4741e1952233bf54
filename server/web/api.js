import {askForKey, withKey} from './keys.js';

/** An answer of the server that is an error. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {{detail?: string, errors?: string[]}} problem
   */
  constructor(status, problem) {
    super(problem.detail);
    this.status = status;
    this.messages = problem.errors;
  }
}

/**
 * Whether asking again is of no use.
 * @param {unknown} error
 */
export const isFinal = error => error instanceof Refusal && error.status < 500;

/**
 * @param {string} path
 * @param {RequestInit} options
 */
export async function request(path, options = {}) {
  for (;;) {
    const headers = withKey(options.headers);
    const response = await fetch(path, {...options, headers});
    if (response.ok) return response;
    const note = headers.has('Authorization') ? 'The server refused that key.' : undefined;
    if (response.status === 401 && (await askForKey(note))) continue;
    const problem = await response.json().catch(() => ({detail: `The server answered ${response.status}.`}));
    throw new Refusal(response.status, problem);
  }
}

/**
 * A cost with more digits than a double holds stays text.
 * @param {string} _name
 * @param {unknown} value
 * @param {{source?: string}} [context]
 */
function keepDigits(_name, value, context) {
  const source = context?.source ?? '';
  const isRounded = typeof value === 'number' && source.length > 16 && !/e/i.test(source) && String(value) !== source;
  return isRounded ? source : value;
}

/**
 * @template Answer
 * @param {string} path
 * @param {RequestInit} [options]
 * @returns {Promise<Answer>}
 */
export async function json(path, options) {
  const response = await request(path, options);
  const text = await response.text();
  // A reviver makes parsing many times slower.
  return JSON.parse(text, /[:,[][-\d.]{17}/.test(text) ? keepDigits : undefined);
}

/** @param {Api['Status']} status */
export const ended = status => status !== 'queued' && status !== 'running';

/** @param {number} milliseconds */
export const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));

/**
 * The fields of each event in a stream.
 * @param {Response} response
 * @returns {AsyncGenerator<Record<string, string>>}
 */
async function* blocksOf(response) {
  if (!response.body) return;
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const blocks = (rest + chunk.value).split('\n\n');
    rest = blocks.pop() ?? '';
    for (const block of blocks) yield Object.fromEntries(block.split('\n').map(line => line.split(/: (.*)/s)));
  }
}

/**
 * A run's improvements. EventSource cannot send a key, so this reads the stream, and resumes it, itself.
 * @param {string} path
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<Api['Improvement']>}
 */
export async function* improvements(path, signal) {
  const headers = new Headers();
  for (; !signal.aborted; await pause(1000)) {
    try {
      for await (const {id, event, data} of blocksOf(await request(path, {signal, headers}))) {
        if (id) headers.set('Last-Event-ID', id);
        if (event === 'improved' || event === 'bound') yield JSON.parse(data, keepDigits);
        if (event === 'done' || event === 'deleted') return;
      }
    } catch (error) {
      if (isFinal(error)) throw error;
    }
  }
}

/**
 * @param {string} path
 * @param {string} name
 */
export async function save(path, name) {
  saveBlob(await (await request(path)).blob(), name);
}

/**
 * @param {Blob} blob
 * @param {string} name
 */
export function saveBlob(blob, name) {
  const anchor = document.createElement('a');
  anchor.href = URL.createObjectURL(blob);
  anchor.download = name;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60000);
}
