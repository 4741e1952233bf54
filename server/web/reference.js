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
      fieldTable(
        Object.entries(schema.properties ?? {}).map(([field, type]) => ({
          name: field,
          in: 'body',
          schema: type,
          required: Array.isArray(schema.required) && schema.required.includes(field),
          description: resolve(type).description,
        })),
      ) || typeOf(schema),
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
