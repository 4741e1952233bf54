// Choices that hold for any file with the same headers. The start is each plan's own.
const lasting = [
  'columns',
  'date_order',
  'decimal_mark',
  'encoding',
  'time_unit',
  'time_zone',
  'speed',
  'depot',
  'default_setup',
];

/** @param {Api['Preview']} preview */
function keyOf(preview) {
  const headers = preview.tables.flatMap(table => table.columns.map(column => column.header)).filter(Boolean);
  return headers.length > 0 ? `choices:${JSON.stringify(headers)}` : '';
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
 * @param {Api['Preview']} preview
 * @returns {[string, string][] | null}
 */
export const recall = preview => stored(storage => JSON.parse(storage.getItem(keyOf(preview)) ?? 'null'));

/**
 * @param {Api['Preview']} preview
 * @param {URLSearchParams} parameters
 */
export function remember(preview, parameters) {
  const kept = lasting.filter(name => parameters.get(name)).map(name => [name, parameters.get(name)]);
  if (keyOf(preview))
    stored(storage =>
      kept.length > 0 ? storage.setItem(keyOf(preview), JSON.stringify(kept)) : storage.removeItem(keyOf(preview)),
    );
}

/**
 * withRole returns the columns parameter in which a column of a table has another role, or none.
 * @param {string | null} columns
 * @param {Api['PreviewTable']} table
 * @param {Api['PreviewColumn']} column
 * @param {string} role
 */
export function withRole(columns, table, column, role) {
  const pairs = (columns ? columns.split(/,(?=[a-z_]+=)/) : []).map(pair => pair.split(/=(.*)/s, 2));
  const others = table.columns.filter(other => other !== column);
  const reference = others.some(other => other.header === column.header) ? `@${column.letter}` : column.reference;
  const kept = pairs.filter(([other, header]) => header !== reference && other !== role);
  // Only durations may have several columns: one for each machine.
  const durations = others.filter(other => other.role === role && role === 'processing_time');
  const siblings = durations.length > 1 ? durations.map(other => [role, other.reference]) : [];
  return [...kept, ...siblings, [role || 'ignore', reference]].map(pair => pair.join('=')).join(',');
}

/** @param {string} text */
const quoted = text => (/^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`);

/**
 * @param {File[]} files
 * @param {URLSearchParams} parameters
 */
export function commands(files, parameters) {
  const query = new URLSearchParams([...parameters, ['wait', '60']]);
  const flags = [...parameters].map(([name, value]) => `--${name.replaceAll('_', '-')} ${quoted(value)}`);
  const parts = files.map(
    file => `-F ${quoted(/[,;"]/.test(file.name) ? `file=@${JSON.stringify(file.name)}` : `file=@${file.name}`)}`,
  );
  const key = sessionStorage.getItem('key') ? ['-H "Authorization: Bearer $PARPTM_API_KEY"'] : [];
  const verb = parameters.has('from_run') ? ['submit', '--server', location.origin] : ['solve'];
  return [
    ['curl', ...key, ...parts, quoted(`${location.origin}/v1/solve?${query}`)].join(' '),
    ['parptm', ...verb, ...files.map(file => quoted(file.name)), ...flags].join(' '),
  ];
}
