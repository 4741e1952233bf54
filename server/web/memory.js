// What the browser keeps of a planner's choices, for the next file with the same headers.

/**
 * Numbers of several digits are left out, since a title may hold the day's date.
 * @param {Api['PreviewTable']} table
 */
export const headersOf = table =>
  table.columns.map(column => column.header.replace(/\d[\d./: -]{2,}/g, '')).filter(Boolean);

/**
 * It takes the preview before any choice, since choices may change what the headers are.
 * @param {Api['Preview']} preview
 */
export function keyOf(preview) {
  const headers = preview.tables.map(table => (table.sideways ? headersOf(table) : headersOf(table).sort()).join('|'));
  return headers.some(Boolean) ? `answers:${JSON.stringify(headers.filter(Boolean).sort())}` : '';
}

/**
 * A browser may refuse storage, which only means that nothing is remembered.
 * @template Value
 * @param {(storage: Storage) => Value} use
 */
function stored(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

/**
 * An earlier release kept only parameters, under the headers in their order.
 * @param {Api['Preview']} preview
 * @returns {Memory | null}
 */
export function recall(preview) {
  const own = stored(storage => JSON.parse(storage.getItem(keyOf(preview)) ?? 'null'));
  const headers = preview.tables.flatMap(table => table.columns.map(column => column.header)).filter(Boolean);
  const earlier = stored(storage => JSON.parse(storage.getItem(`choices:${JSON.stringify(headers)}`) ?? 'null'));
  return own ?? (earlier && {parameters: earlier, answers: []});
}

/**
 * @param {string} key
 * @param {Memory} memory
 */
export function remember(key, memory) {
  if (key) stored(storage => storage.setItem(key, JSON.stringify(memory)));
}

/** The present in the browser's zone, as a field of dates takes it. */
export function localNow() {
  const now = new Date();
  return new Date(now.getTime() - 60000 * now.getTimezoneOffset()).toISOString().slice(0, 16);
}

/**
 * The server may be in another zone, so today is settled here.
 * @param {string} start
 */
export const localStart = start =>
  start === 'now' ? localNow() : start.replace(/^today (at )?(?=\d\d:\d\d$)/, `${localNow().slice(0, 10)}T`);

/**
 * The first day of a file's dates, if the file needs a start. It is empty if it needs one, but has no dates.
 * @param {Api['Preview']} preview
 */
export function firstDay(preview) {
  const question = preview.notices.find(notice => notice.code === 'start' && notice.stops);
  return question && (question.choices.find(choice => /^\d/.test(choice.value))?.value.slice(0, 10) ?? '');
}

/**
 * The next file starts at the same time of day: today if the last one did, and else on its own first day.
 * @param {RememberedStart} last
 * @param {string} day
 */
export function nextStart(last, day) {
  const today = localNow().slice(0, 10);
  if (last.chosenOn === today && last.firstDay === day) return last.value;
  return (last.value.startsWith(last.chosenOn) || !day ? today : day) + last.value.slice(10);
}
