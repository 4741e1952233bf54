// The key that this tab uses, and the header's word on whose it is.
import {el, find, show} from './dom.js';

const dialog = find('#key-dialog', HTMLDialogElement);
/** @type {Promise<boolean> | null} */
let asking = null;

/** @param {HeadersInit} [others] */
export function withKey(others) {
  const headers = new Headers(others);
  const key = sessionStorage.getItem('key');
  if (key) headers.set('Authorization', `Bearer ${key}`);
  return headers;
}

/** Requests that are refused at the same time share one dialog. It tells whether a key was given. */
export function askForKey(note = 'It is kept in this tab only.') {
  asking ??= new Promise(resolve => {
    const input = find('#key', HTMLInputElement);
    find('#key-note', HTMLElement).textContent = note;
    input.value = '';
    dialog.returnValue = '';
    const close = () => {
      asking = null;
      if (dialog.returnValue) sessionStorage.setItem('key', input.value.trim());
      resolve(Boolean(dialog.returnValue));
      showCaller();
    };
    dialog.addEventListener('close', close, {once: true});
    dialog.showModal();
  });
  return asking;
}

// A reload leaves nothing of one team on the page for the next.
async function changeKey() {
  if (await askForKey()) location.reload();
}

function signOut() {
  sessionStorage.removeItem('key');
  location.replace('#/');
  location.reload();
}

/** A server without keys has nothing to show. */
export async function showCaller() {
  const response = await fetch('/v1/me', {headers: withKey()}).catch(() => null);
  /** @type {Api['Caller'] | null} */
  const caller = response?.ok ? await response.json() : null;
  const hasKey = sessionStorage.getItem('key') !== null;
  const whose = caller?.team ? ['Team ', el('strong', {}, caller.team)] : 'Admin key: it sees no team’s data';
  show(
    find('#caller', HTMLElement),
    hasKey && caller && el('span', {}, whose, caller.role === 'viewer' && ', read only'),
    hasKey && response?.status === 401 && el('span', {class: 'late'}, 'The key is not valid'),
    (hasKey || response?.status === 401) &&
      el('button', {id: 'sign-in', class: 'chip', onclick: changeKey}, hasKey ? 'Change key' : 'Sign in'),
    hasKey && el('button', {id: 'sign-out', class: 'chip', onclick: signOut}, 'Sign out'),
  );
}

find('#key-cancel', HTMLElement).addEventListener('click', () => dialog.close(''));
