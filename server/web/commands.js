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
  const verb =
    parameters.has('from_run') || parameters.has('mapping') ? ['submit', '--server', location.origin] : ['solve'];
  return [
    ['curl', ...key, ...parts, quoted(`${location.origin}/v1/solve?${query}`)].join(' '),
    ['parptm', ...verb, ...files.map(file => quoted(file.name)), ...flags].join(' '),
  ];
}
