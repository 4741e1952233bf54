// The files that are chosen, and which of them a new one replaces.

import {json} from './api.js';
import {headersOf} from './memory.js';

/** @param {File[]} files */
export function formOf(files) {
  const body = new FormData();
  for (const file of files) body.append('file', file);
  return body;
}

/**
 * @param {File[]} files
 * @param {URLSearchParams} query
 * @param {AbortSignal} signal
 * @returns {Promise<Api['Preview']>}
 */
export const previewOf = (files, query, signal) =>
  json(`/v1/preview?${query}`, {method: 'POST', body: formOf(files), signal});

/**
 * A browser may not read a file again once it has changed on disk.
 * @param {File[]} files
 */
export async function checkUnchanged(files) {
  for (const file of files) {
    await file
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => {
        throw new Error(`${file.name} has changed since you chose it. Choose it again, or drop it here.`);
      });
  }
}

/** @param {string} name */
const stemOf = name =>
  name
    .toLowerCase()
    .replace(/\.[a-z]+$/, '')
    .replace(/([ _-]*(\(\d+\)|copy|kopie|fixed|mended|corrected|new|final|v\d+))+$/, '');

/** A plant has one table of each of these kinds. */
const singleKinds = ['jobs', 'operations', 'products', 'machines', 'resources', 'settings'];

/**
 * What a file holds, for telling whether another stands in for it.
 * @param {File} file
 * @param {Api['Preview'] | null} preview
 */
function contentsOf(file, preview) {
  const tables = preview?.tables.filter(table => table.file === file.name) ?? [];
  const kinds = tables.map(table => table.kind).filter(kind => singleKinds.includes(kind));
  const headers = tables.filter(table => table.kind === 'ignored').map(table => headersOf(table).join('|'));
  // A file without tables is a whole instance, or cannot be read.
  return [`name:${stemOf(file.name)}`, ...(tables.length > 0 ? [...kinds, ...headers.filter(Boolean)] : ['jobs'])];
}

/**
 * The chosen files that the added ones stand in for: mended copies, or the next export.
 * @param {File[]} chosen
 * @param {File[]} added
 * @param {AbortSignal} signal
 */
export async function replacedBy(chosen, added, signal) {
  if (chosen.length === 0) return [];
  /** @param {File} file */
  const contents = async file =>
    contentsOf(file, await previewOf([file], new URLSearchParams(), signal).catch(() => null));
  /** @type {string[]} */
  const fresh = [];
  for (const file of added) fresh.push(...(await contents(file)));

  const replaced = [];
  for (const file of chosen) {
    const isStale = await checkUnchanged([file]).then(
      () => false,
      () => true,
    );
    const own = isStale ? [`name:${stemOf(file.name)}`] : await contents(file);
    if (isStale || own.some(content => fresh.includes(content))) replaced.push(file);
  }
  return replaced;
}
