import {json} from './api.js';
import {badge, el, find, show, table} from './dom.js';

/** @param {SpecPart} reference */
const nameOf = reference => reference.$ref?.split('/').pop() ?? '';

/** @param {string} name */
const schemaLink = name =>
  el(
    'a',
    {
      href: '#/reference',
      onclick: (/** @type {Event} */ event) => {
        event.preventDefault();
        const details = find(`#schema-${name}`, HTMLDetailsElement);
        details.open = true;
        details.querySelector('summary')?.focus();
      },
    },
    name,
  );

/**
 * @param {SpecPart} schema
 * @returns {Child}
 */
function typeOf(schema = {}) {
  if (schema.$ref) return schemaLink(nameOf(schema));
  if (schema.items) return ['array of ', typeOf(schema.items)];
  return (
    schema.enum?.join(' | ') ?? schema.oneOf?.map(choice => choice.type).join(' | ') ?? schema.format ?? schema.type
  );
}

/** @param {SpecPart['content']} content */
const bodies = content =>
  Object.entries(content ?? {}).map(([media, {schema}]) => el('div', {}, schema?.$ref ? typeOf(schema) : media));

/** @param {SpecPart[]} fields */
const fieldTable = fields =>
  fields.length > 0 &&
  table(
    'Fields',
    [
      ['Name', field => [el('code', {}, field.name), field.required && ' (required)']],
      ['In', field => field.in],
      ['Type', field => typeOf(field.schema)],
      ['Meaning', field => field.description, 'prose'],
    ],
    fields,
  );

/**
 * The fields of a schema, and those of the objects that it holds in place.
 * @param {SpecPart} schema
 * @param {(item: SpecPart) => SpecPart} resolve
 * @returns {SpecPart[]}
 */
const fieldsOf = (schema, resolve, prefix = '') =>
  Object.entries(schema.properties ?? {}).flatMap(([field, type]) => [
    {
      name: prefix + field,
      in: 'body',
      schema: type,
      required: Array.isArray(schema.required) && schema.required.includes(field),
      description: resolve(type).description,
    },
    ...fieldsOf(type.items ?? type, resolve, `${prefix}${field}${type.items ? '[]' : ''}.`),
  ]);

/**
 * What is in capitals is a variable of the shell.
 * @param {string} method
 * @param {string} path
 * @param {SpecPart} operation
 */
function curlFor(method, path, operation) {
  const key = operation['x-roles']?.join() === 'admin' ? 'PARPTM_ADMIN_KEY' : 'PARPTM_API_KEY';
  const url = location.origin + path.replaceAll(/{(\w+)}/g, (_, name) => `$${name.toUpperCase()}`);
  return [
    'curl',
    method !== 'get' && `-X ${method.toUpperCase()}`,
    !operation.security && `-H "Authorization: Bearer $${key}"`,
    operation['x-curl'],
    `"${url}"`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** @param {string} command */
function copyable(command) {
  const text = el('pre', {}, command);
  const button = el('button', {class: 'chip copy', onclick: copy}, 'Copy');
  async function copy() {
    getSelection()?.selectAllChildren(text);
    try {
      await navigator.clipboard.writeText(command);
      button.textContent = 'Copied';
    } catch {
      // A page without TLS has no clipboard, except on localhost.
      button.textContent = 'Selected: press Ctrl+C';
    }
  }
  return el('div', {}, text, button);
}

/** @param {Visit} visit */
export async function referencePage({main, signal}) {
  /** @type {Spec} */
  const spec = await json('/openapi.json', {signal});
  /** @param {SpecPart} item */
  const resolve = item => (item.$ref ? spec.components[item.$ref.split('/')[2]][nameOf(item)] : item);

  const routes = Object.entries(spec.paths).flatMap(([path, {parameters = [], ...methods}]) =>
    Object.entries(methods).map(([method, operation]) => {
      const body = operation.requestBody && resolve(operation.requestBody);
      return el(
        'details',
        {class: 'card'},
        el(
          'summary',
          {},
          badge(method.toUpperCase()),
          ' ',
          el('code', {}, path),
          ' ',
          el('span', {class: 'faint'}, operation.summary),
        ),
        el(
          'div',
          {class: 'stack'},
          operation.description && el('p', {}, operation.description),
          copyable(curlFor(method, path, operation)),
          fieldTable([...parameters, ...(operation.parameters ?? [])].map(resolve)),
          body && el('div', {}, el('strong', {}, 'Body '), body.description ?? bodies(body.content)),
          table(
            'Answers',
            [
              ['Status', ([status]) => status],
              ['Body', ([, answer]) => bodies(resolve(answer).content)],
              ['Meaning', ([, answer]) => resolve(answer).description, 'prose'],
            ],
            Object.entries(operation.responses ?? {}),
          ),
        ),
      );
    }),
  );

  const schemas = Object.entries(spec.components.schemas).map(([name, schema]) =>
    el(
      'details',
      {class: 'card', id: `schema-${name}`},
      el('summary', {}, el('code', {}, name), ' ', el('span', {class: 'faint'}, schema.description)),
      fieldTable(fieldsOf(schema, resolve)) || typeOf(schema),
    ),
  );

  show(
    main,
    el('h1', {}, 'API reference'),
    el('p', {class: 'faint'}, spec.info.description),
    routes,
    el('h2', {}, 'Schemas'),
    schemas,
  );
}
