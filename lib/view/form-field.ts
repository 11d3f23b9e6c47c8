import { type BindingResult, keysOf, valueAt } from '../binding/binding-result.js';
import { compileDatePattern } from '../schema/dates.js';
import { printValue, schemaAtPath } from '../schema/formatters.js';
import type { WebRequest } from '../servlet/web-request.js';
import { memoize } from '../support/collections.js';
import type { Attributes } from './model.js';
import { viewSetupOf } from './view.js';

/** What the `field()` helper gives a template. */
export interface FormField {
  /** For the input's `name` attribute. */
  readonly name: string;
  /** What was typed, else the model's value as text. */
  readonly value: string;
  /** The same for a field with several values. */
  readonly values: readonly string[];
  /** Whether a lone checkbox is ticked. */
  readonly checked: boolean;
  readonly errors: readonly string[];
}

const INPUT_PATTERNS: Readonly<Record<string, string>> = {
  date: 'yyyy-MM-dd',
  'datetime-local': "yyyy-MM-dd'T'HH:mm",
};

const patternFor = memoize((format) => compileDatePattern(INPUT_PATTERNS[format] ?? format));

function typedValues(result: BindingResult<unknown> | undefined, keys: readonly string[]): string[] | undefined {
  const node = keys.length > 0 ? result?.submitted?.find(keys) : undefined;
  return node && !node.children ? node.values.filter((value) => typeof value === 'string') : undefined;
}

/**
 * @param path the object's name in the model, and then the field's; the name alone gives the global errors
 * @param format for a date from the model: `date`, `datetime-local`, or a pattern
 */
export function formField(path: string, format: string | undefined, model: Attributes, request: WebRequest): FormField {
  const [objectName = '', ...keys] = keysOf(path);
  const name = path.slice(objectName.length).replace(/^\./, '');
  const result = request.exchange.record.bindingResults?.get(objectName);
  const { formatters, commandSchemas } = viewSetupOf(request);
  const schema = commandSchemas
    .get(objectName)
    ?.map((command) => schemaAtPath(command, keys))
    .find(Boolean);
  const held = keys.length > 0 ? valueAt(model[objectName], keys) : undefined;
  const values =
    typedValues(result, keys) ?? printValue(held, schema, formatters, format ? patternFor(format) : undefined);
  const errors = (name ? result?.getFieldErrors(name) : result?.globalErrors) ?? [];
  const checked = values.some((value) => /^(?:true|on|yes|1)$/i.test(value));
  return { name, value: values.join(','), values, checked, errors: errors.map(({ message }) => message) };
}
