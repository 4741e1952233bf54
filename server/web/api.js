const keyDialog = document.getElementById('key-dialog');
let asking;

// Requests that are refused at the same time share one dialog.
function askForKey(refused) {
  asking ??= new Promise(resolve => {
    const input = document.getElementById('key');
    document.getElementById('key-note').textContent = refused ? 'The server refused that key.' : 'It is kept in this tab only.';
    input.value = keyDialog.returnValue = '';
    keyDialog.addEventListener('close', () => {
      asking = null;
      if (keyDialog.returnValue) sessionStorage.setItem('key', input.value);
      resolve(Boolean(keyDialog.returnValue));
    }, {once: true});
    keyDialog.showModal();
  });
  return asking;
}

export async function request(path, options = {}) {
  for (;;) {
    const key = sessionStorage.getItem('key');
    const response = await fetch(path, {...options, headers: {...options.headers, ...key && {Authorization: `Bearer ${key}`}}});
    if (response.ok) return response;
    if (response.status === 401 && await askForKey(key)) continue;
    const problem = await response.json().catch(() => ({detail: `The server answered ${response.status}.`}));
    throw Object.assign(new Error(problem.detail), {messages: problem.errors, status: response.status});
  }
}

// A cost with more digits than a double holds stays text.
const parse = text => JSON.parse(text, (_, value, context) =>
  typeof value === 'number' && context?.source.length > 16 && !/e/i.test(context.source) && String(value) !== context.source ? context.source : value);

export const json = async (path, options) => parse(await (await request(path, options)).text());

export const ended = status => status !== 'queued' && status !== 'running';
export const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));

// EventSource cannot send a key, so this reads the stream, and resumes it, itself.
export async function* events(path, signal) {
  const headers = {};
  for (; !signal.aborted; await pause(1000)) {
    try {
      const reader = (await request(path, {signal, headers})).body.pipeThrough(new TextDecoderStream()).getReader();
      for (let rest = '', chunk; !(chunk = await reader.read()).done;) {
        const blocks = (rest + chunk.value).split('\n\n');
        rest = blocks.pop();
        for (const block of blocks) {
          const fields = Object.fromEntries(block.split('\n').map(line => line.split(/: (.*)/s)));
          if (fields.id) headers['Last-Event-ID'] = fields.id;
          if (fields.event) yield {name: fields.event, data: parse(fields.data)};
          if (fields.event === 'done' || fields.event === 'deleted') return;
        }
      }
    } catch (error) {
      if (error.status < 500) throw error;
    }
  }
}

export async function save(path, name) {
  const anchor = document.createElement('a');
  anchor.href = URL.createObjectURL(await (await request(path)).blob());
  anchor.download = name;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60000);
}
