import { quoted } from '../support/development.js';
import { escapeHtml } from '../support/html.js';

/** Attributes of an HTML element. `true` writes the name alone; `false`, null and undefined leave it out. */
export type HtmlAttributes = Readonly<Record<string, unknown>>;

/** A choice of a `select` or of radio buttons: a value that is its own label, or both. */
export type FormOption =
  | string
  | number
  | bigint
  | boolean
  | Date
  | { readonly value: unknown; readonly label: unknown; readonly disabled?: boolean | undefined };

/** The HTML of a field's controls, escaped already: print it with `<%~ %>`. The attributes are added to each element. */
export interface FormControls<Html = string> {
  /** A text input, unless the attributes have a `type`. A password or a file is never sent back. */
  input(attributes?: HtmlAttributes): Html;
  textarea(attributes?: HtmlAttributes): Html;
  /** For a boolean. With a `value` among the attributes, it is one choice for a list. */
  checkbox(attributes?: HtmlAttributes): Html;
  select(options: Iterable<FormOption>, attributes?: HtmlAttributes): Html;
  /** A radio button inside a label, for each option. */
  radios(options: Iterable<FormOption>, attributes?: HtmlAttributes): Html;
  /** The errors as a `ul`, which the controls name in `aria-describedby`. Nothing if there are none. */
  errorList(attributes?: HtmlAttributes): Html;
}

/** What the controls show. */
export interface FieldState {
  readonly name: string;
  readonly id: string;
  readonly checked: boolean;
  readonly hasErrors: boolean;
  /** As an input of this type needs them. */
  valuesFor(type?: string): readonly string[];
  /** An object, as the field would print it. */
  print(value: object): string;
  showErrors(): readonly string[];
}

type Attributes = Record<string, unknown>;

function printAttribute([name, value]: [string, unknown]): string {
  if (!/^[^\s"'<>/=\p{Cc}]+$/u.test(name)) throw new Error(`${quoted(name)} cannot be the name of an attribute`);
  const isFlag = typeof value === 'boolean' && !/^(?:aria-|data-|spellcheck$|draggable$|contenteditable$)/.test(name);
  if (value === undefined || value === null || (isFlag && !value)) return '';
  return isFlag ? ` ${name}` : ` ${name}="${escapeHtml(value)}"`;
}

function element(name: string, attributes: Attributes, content?: string): string {
  const start = `<${name}${Object.entries(attributes).map(printAttribute).join('')}>`;
  return content === undefined ? start : `${start}${content}</${name}>`;
}

/** HTML ignores the case of a name, and takes the first of two. */
function normalized(attributes: HtmlAttributes = {}): Attributes {
  const entries = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.map(([name, value]) => [name.toLowerCase(), value]));
}

/** What every control has. */
function common({ id, name, hasErrors }: FieldState, given: HtmlAttributes | undefined): Attributes {
  const attributes: Attributes = { id, name, ...normalized(given) };
  if (!hasErrors) return attributes;
  const descriptions = [`${id}-errors`, attributes['aria-describedby']].filter(Boolean);
  return { ...attributes, 'aria-invalid': true, 'aria-describedby': descriptions.join(' ') };
}

/** A browser sends nothing for a box that is not ticked. This tells the binder that the form had the field. */
function marker({ name, disabled, form }: Attributes): string {
  return disabled ? '' : element('input', { type: 'hidden', name: `_${name}`, value: 'on', form });
}

function textOf(value: unknown, field: FieldState): string {
  return typeof value === 'object' && value !== null ? field.print(value) : String(value ?? '');
}

function choicesOf(options: Iterable<FormOption>, field: FieldState) {
  const chosen = new Set(field.valuesFor());
  return Array.from(options, (option) => {
    const isPair = typeof option === 'object' && option !== null && 'value' in option;
    const value = textOf(isPair ? option.value : option, field);
    const label = escapeHtml(isPair ? (option.label ?? value) : value);
    return { value, label, disabled: isPair && option.disabled, isChosen: chosen.has(value) };
  });
}

function box(type: string, field: FieldState, given: HtmlAttributes | undefined): string {
  const { value: own, id } = normalized(given);
  const value = textOf(own ?? true, field);
  const isSwitch = type === 'checkbox' && /^(?:true|on|yes)$/.test(value);
  const values = field.valuesFor();
  const checked = values.includes(value) || (isSwitch && field.checked) || (value === '1' && values[0] === 'true');
  const attributes = common(field, given);
  const ownId = isSwitch ? field.id : `${field.id}-${encodeURI(value.replace(/\p{Cs}/gu, '_'))}`;
  return (
    element('input', { type, ...attributes, id: id ?? ownId, value, checked }) +
    (type === 'checkbox' ? marker(attributes) : '')
  );
}

function input(field: FieldState, given: HtmlAttributes | undefined): string {
  const attributes = common(field, given);
  const type = String(attributes.type ?? (/password$/i.test(field.name) ? 'password' : 'text')).toLowerCase();
  if (type === 'checkbox' || type === 'radio') return box(type, field, given);
  const values = field.valuesFor(type);
  const value = values.length > 0 ? values.join(',') : (attributes.value ?? '');
  return element('input', { type, ...attributes, value: type === 'password' || type === 'file' ? undefined : value });
}

function select(field: FieldState, options: Iterable<FormOption>, given: HtmlAttributes | undefined): string {
  const attributes = common(field, given);
  const items = choicesOf(options, field).map(({ value, label, disabled, isChosen }) =>
    element('option', { value, selected: isChosen, disabled }, label),
  );
  return element('select', attributes, items.join('')) + (attributes.multiple ? marker(attributes) : '');
}

function radios(field: FieldState, options: Iterable<FormOption>, given: HtmlAttributes | undefined): string {
  const attributes = common(field, given);
  const buttons = choicesOf(options, field).map(({ value, label, disabled, isChosen }, index) => {
    const own = {
      id: `${attributes.id}-${index}`,
      value,
      checked: isChosen,
      disabled: disabled || attributes.disabled,
    };
    return element('label', {}, `${element('input', { type: 'radio', ...attributes, ...own })} ${label}`);
  });
  return buttons.join('\n');
}

function errorList(field: FieldState, given: HtmlAttributes | undefined): string {
  const items = field.showErrors().map((message) => element('li', {}, escapeHtml(message)));
  const attributes = { id: `${field.id}-errors`, class: 'errors', ...normalized(given) };
  return items.length > 0 ? element('ul', attributes, items.join('')) : '';
}

/** The controls of one field. */
export function controlsOf(field: FieldState): FormControls {
  return {
    input: (attributes) => input(field, attributes),
    // HTML drops a line break at the very start of a textarea.
    textarea: (attributes) =>
      element(
        'textarea',
        common(field, attributes),
        escapeHtml(field.valuesFor().join(',')).replace(/^[\r\n]/, '\n$&'),
      ),
    checkbox: (attributes) => box('checkbox', field, attributes),
    select: (options, attributes) => select(field, options, attributes),
    radios: (options, attributes) => radios(field, options, attributes),
    errorList: (attributes) => errorList(field, attributes),
  };
}
