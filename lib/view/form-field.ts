import { keysOf, valueAt } from '../binding/binding-result.js';
import { compileDatePattern } from '../schema/dates.js';
import type { FieldNode } from '../schema/field-tree.js';
import { mayHavePath, patternAtPath, schemaAt, schemaAtPath } from '../schema/formatters.js';
import { printValue } from '../schema/printing.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { memoize } from '../support/collections.js';
import { quoted } from '../support/development.js';
import { dispatchContextOf, viewSetupOf } from './dispatch-context.js';
import type { FieldState, FormControls } from './form-controls.js';
import type { Attributes } from './model.js';
import { noteShownErrors, warnInView } from './view-warnings.js';

/** What the `field()` helper gives a template. */
export interface FormField<Html = string> extends FormControls<Html> {
  /** The `id` of its control, for a label's `for`. */
  readonly id: string;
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
  time: 'HH:mm',
  month: 'yyyy-MM',
};

const patternFor = memoize((format) => compileDatePattern(INPUT_PATTERNS[format] ?? format));

/** The keys as they are in the bound object, where the gaps between submitted indexes have closed up. */
function placesOf(node: FieldNode | undefined, [key, ...rest]: readonly string[]): (string | number)[] {
  return key === undefined ? [] : [node?.placeOf(key) ?? key, ...placesOf(node?.children?.get(key), rest)];
}

function warnIfUnknown(path: string, model: Attributes, request: WebRequest): void {
  const [objectName = '', ...keys] = keysOf(path);
  const schemas = viewSetupOf(request).commandSchemas.get(objectName);
  const holder = valueAt(model, [objectName, ...keys].slice(0, -1));
  const isInModel = (keys.at(-1) ?? objectName) in Object(holder);
  if (isInModel || schemas?.some((schema) => mayHavePath(schema, keys))) return;
  warnInView(request, `Neither a bound schema nor the model has the field ${quoted(path)}.`);
}

/**
 * @param path the object's name in the model, and then the field's; the name alone gives the global errors
 * @param format for a date from the model: `date`, `datetime-local`, or a pattern
 * @param controlsOf undefined for a module that was embedded before there were controls
 */
export function formField(
  path: string,
  format: string | undefined,
  model: Attributes,
  request: WebRequest,
  locale: Intl.Locale,
  controlsOf: ((state: FieldState) => FormControls) | undefined,
): FormField {
  const [objectName = '', ...keys] = keysOf(path);
  const name = path.slice(objectName.length).replace(/^\./, '');
  const result = dispatchContextOf(request).bindingResults?.get(objectName);
  const { formatters, commandSchemas } = viewSetupOf(request);
  const command = commandSchemas.get(objectName)?.find((schema) => schemaAtPath(schema, keys));
  if (!command && request.servletContext.settings.warnOnce) warnIfUnknown(path, model, request);
  const held = keys.length > 0 ? valueAt(model[objectName], placesOf(result?.submitted, keys)) : undefined;
  const node = keys.length > 0 ? result?.submitted?.find(keys) : undefined;
  const typed = node && !node.children ? node.values.filter((value) => typeof value === 'string') : undefined;
  const schema = command && schemaAtPath(command, keys, model[objectName]);
  const print = (value: unknown, as = format, by = schema) =>
    printValue(value, by, formatters, as ? patternFor(as) : command && patternAtPath(command, keys), locale);
  const values = typed ?? print(held);
  const errors = ((name ? result?.getFieldErrors(name) : result?.globalErrors) ?? []).map(({ message }) => message);
  const state: FieldState = {
    name,
    id: (name || objectName).replace(/\s/g, '_'),
    checked: values.some((value) => /^(?:true|on|yes|1)$/i.test(value)),
    hasErrors: errors.length > 0,
    valuesFor: (type = '') => (!typed && Object.hasOwn(INPUT_PATTERNS, type) ? print(held, format ?? type) : values),
    print: (option) => print(option, format, (schema && schemaAt(schema, 0)) ?? schema).join(','),
    showErrors() {
      noteShownErrors(request, path);
      return errors;
    },
  };
  return {
    id: state.id,
    name,
    value: values.join(','),
    values,
    indexes: node?.indexes ?? (Array.isArray(held) ? Object.keys(held) : []),
    checked: state.checked,
    get errors() {
      return state.showErrors();
    },
    ...(controlsOf?.(state) as FormControls),
  };
}
