import { keysOf, valueAt } from '../binding/binding-result.js';
import { compileDatePattern } from '../schema/dates.js';
import type { FieldNode } from '../schema/field-tree.js';
import { patternAtPath, schemaAtPath } from '../schema/formatters.js';
import { printValue } from '../schema/printing.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { memoize } from '../support/collections.js';
import { dispatchContextOf, viewSetupOf } from './dispatch-context.js';
import type { Attributes } from './model.js';

/** What the `field()` helper gives a template. */
export interface FormField {
  /** For the input's `name` attribute. */
  readonly name: string;
  /** What was typed, else the model's value as text. */
  readonly value: string;
  /** The same for a field with several values. */
  readonly values: readonly string[];
  /** For a list of rows: the index that each was submitted under, gaps included, else its place in the model. */
  readonly indexes: readonly string[];
  /** Whether a lone checkbox is ticked. */
  readonly checked: boolean;
  readonly errors: readonly string[];
}

const INPUT_PATTERNS: Readonly<Record<string, string>> = {
  date: 'yyyy-MM-dd',
  'datetime-local': "yyyy-MM-dd'T'HH:mm",
};

const patternFor = memoize((format) => compileDatePattern(INPUT_PATTERNS[format] ?? format));

/** The keys as they are in the bound object, where the gaps between submitted indexes have closed up. */
function placesOf(node: FieldNode | undefined, [key, ...rest]: readonly string[]): (string | number)[] {
  return key === undefined ? [] : [node?.indexes?.indexOf(key) ?? key, ...placesOf(node?.children?.get(key), rest)];
}

/**
 * @param path the object's name in the model, and then the field's; the name alone gives the global errors
 * @param format for a date from the model: `date`, `datetime-local`, or a pattern
 */
export function formField(
  path: string,
  format: string | undefined,
  model: Attributes,
  request: WebRequest,
  locale: Intl.Locale,
): FormField {
  const [objectName = '', ...keys] = keysOf(path);
  const name = path.slice(objectName.length).replace(/^\./, '');
  const result = dispatchContextOf(request).bindingResults?.get(objectName);
  const { formatters, commandSchemas } = viewSetupOf(request);
  const command = commandSchemas.get(objectName)?.find((schema) => schemaAtPath(schema, keys));
  const pattern = format ? patternFor(format) : command && patternAtPath(command, keys);
  const held = keys.length > 0 ? valueAt(model[objectName], placesOf(result?.submitted, keys)) : undefined;
  const node = keys.length > 0 ? result?.submitted?.find(keys) : undefined;
  const typed = node && !node.children ? node.values.filter((value) => typeof value === 'string') : undefined;
  const values =
    typed ?? printValue(held, command && schemaAtPath(command, keys, model[objectName]), formatters, pattern, locale);
  const indexes = node?.indexes ?? (Array.isArray(held) ? Object.keys(held) : []);
  const errors = (name ? result?.getFieldErrors(name) : result?.globalErrors) ?? [];
  const checked = values.some((value) => /^(?:true|on|yes|1)$/i.test(value));
  return { name, value: values.join(','), values, indexes, checked, errors: errors.map(({ message }) => message) };
}
