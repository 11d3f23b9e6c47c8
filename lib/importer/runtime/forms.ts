import { escapeXml, get, html, isNull, list, text } from './values.js';

type Attributes = Readonly<Record<string, unknown>>;

/** The `field()` helper of templates. */
export type FieldHelper = (path: string) => {
  readonly value: string;
  readonly values: readonly string[];
  readonly checked: boolean;
  readonly errors: readonly string[];
};

/** What the form tags of one response share, across its templates. */
export class FormState {
  /** The name in the model of the form's object, with any nested path, and a closing dot. */
  prefix = '';
  /** The path of the `<select>` that is open. */
  selected = '';
  readonly counts = new Map<string, number>();
}

const FLAGS = ['checked', 'disabled', 'multiple', 'readonly', 'selected'];

/** Attributes for a start tag. Those without a value, and flags that are off, are left out. */
export function attributes(values: Attributes): string {
  const printed = Object.entries(values).map(([name, value]) => {
    if (FLAGS.includes(name)) return ['true', name].includes(text(value)) ? ` ${name}="${name}"` : '';
    return isNull(value) ? '' : ` ${name}="${html(value)}"`;
  });
  return printed.join('');
}

/** Spring's `form:` tags, with the HTML that they write. A path is within the form's object. */
export class Form {
  readonly #field: FieldHelper;
  readonly #state: FormState;
  readonly #errorPaths: (name: string) => string[];

  /** @param errorPaths gives the paths below a name that may have errors */
  constructor(field: FieldHelper, state: FormState, errorPaths: (name: string) => string[]) {
    this.#field = field;
    this.#state = state;
    this.#errorPaths = errorPaths;
  }

  /** Makes paths relative to this object or property, while `body` runs. */
  within(path: unknown, body: () => string, isNested = false): string {
    const outer = this.#state.prefix;
    this.#state.prefix = `${isNested ? outer : ''}${text(path).replace(/\.$/, '')}.`;
    const content = body();
    this.#state.prefix = outer;
    return content;
  }

  form(name: unknown, { method = 'post', ...own }: Attributes, body: () => string): string {
    const isNative = /^(?:get|post)$/i.test(text(method));
    const hidden = isNative ? '' : `<input type="hidden" name="_method" value="${escapeXml(method)}"/>`;
    const start = `<form${attributes({ id: name, ...own, method: isNative ? method : 'post' })}>`;
    return `${start}${hidden}${this.within(name, body)}</form>`;
  }

  field(path: unknown): ReturnType<FieldHelper> {
    return this.#field(`${this.#state.prefix}${text(path)}`.replace(/\.$/, ''));
  }

  name(path: unknown): string {
    return `${this.#state.prefix}${text(path)}`.replace(/^[^.]*\.?/, '');
  }

  id(path: unknown): string {
    return this.name(path).replace(/[[\]]/g, '');
  }

  /** The id for one of several controls: `step` is 1 to take the next, and 0 for the last that was taken. */
  numberedId(id: string, step = 1): string {
    this.#state.counts.set(id, (this.#state.counts.get(id) ?? 0) + step);
    return id + this.#state.counts.get(id);
  }

  nextId(id: string): string {
    return id + ((this.#state.counts.get(id) ?? 0) + 1);
  }

  /** With no path, those of the object as a whole. A closing `*` takes in the fields that start so. */
  messages(path: unknown = ''): string[] {
    const whole = `${this.#state.prefix}${text(path)}`;
    if (!whole.endsWith('*')) return [...this.field(path).errors];
    const start = whole.slice(0, -1);
    const [name = ''] = start.split('.');
    const paths = this.#errorPaths(name).filter((each) => `${each}.`.startsWith(start));
    return paths.flatMap((each) => this.#field(each).errors);
  }

  /** Whether the model's object of this name has an error, whatever form is open. */
  hasErrorsIn(name: string): boolean {
    return this.#errorPaths(name).some((path) => this.#field(path).errors.length > 0);
  }

  /** The `status` of `<spring:bind>`. */
  status(path: unknown): object {
    const errorMessages = this.messages(path);
    const value = text(path).endsWith('*') ? undefined : this.field(path).value;
    const errors = { error: errorMessages.length > 0, errorMessage: errorMessages[0] ?? '', errorMessages };
    return { ...errors, expression: this.name(path), path, value, displayValue: value };
  }

  isChecked(path: unknown, value: unknown): boolean {
    return this.field(path).values.includes(text(value));
  }

  input(path: unknown, own: Attributes): string {
    return `<input${attributes({ type: 'text', ...this.#control(path, own), value: this.field(path).value })}/>`;
  }

  hidden(path: unknown, own: Attributes): string {
    return this.input(path, { ...own, type: 'hidden' });
  }

  password(path: unknown, own: Attributes): string {
    return `<input${attributes({ ...this.#control(path, own), type: 'password', value: '' })}/>`;
  }

  textarea(path: unknown, own: Attributes): string {
    return `<textarea${attributes(this.#control(path, own))}>\n${escapeXml(this.field(path).value)}</textarea>`;
  }

  label(path: unknown, own: Attributes, body = () => ''): string {
    return `<label${attributes({ for: this.id(path), ...this.#styled(path, own) })}>${body()}</label>`;
  }

  button(own: Attributes, body: () => string): string {
    return `<button${attributes({ id: own.name, type: 'submit', value: 'Submit', ...own })}>${body()}</button>`;
  }

  errors(path: unknown, { element = 'span', delimiter = '<br/>', ...own }: Attributes): string {
    const messages = this.messages(path);
    if (messages.length === 0) return '';
    const id = /^\*?$/.test(text(path)) ? this.#state.prefix.slice(0, -1) : this.id(path);
    return `<${element}${attributes({ id: `${id}.errors`, ...own })}>${messages.map(escapeXml).join(text(delimiter))}</${element}>`;
  }

  checkbox(path: unknown, own: Attributes): string {
    return this.#choice('checkbox', path, own) + this.marker(path, 'on', own);
  }

  radiobutton(path: unknown, own: Attributes): string {
    return this.#choice('radio', path, own);
  }

  checkboxes(path: unknown, own: Attributes): string {
    return this.#choices('checkbox', path, own) + this.marker(path, 'on', own);
  }

  radiobuttons(path: unknown, own: Attributes): string {
    return this.#choices('radio', path, own);
  }

  select(path: unknown, { items, itemValue, itemLabel, ...own }: Attributes, body = () => ''): string {
    this.#state.selected = text(path);
    const isMultiple = ['true', 'multiple'].includes(text(own.multiple));
    const content = isNull(items) ? body() : this.options({ items, itemValue, itemLabel });
    return `<select${attributes(this.#control(path, own))}>${content}</select>${isMultiple ? this.marker(path, '1', own) : ''}`;
  }

  option({ value, label, ...own }: Attributes, body?: () => string): string {
    const selected = this.isChecked(this.#state.selected, value);
    return `<option${attributes({ ...own, value: text(value), selected })}>${body?.() ?? html(label ?? value)}</option>`;
  }

  options({ items, itemValue, itemLabel, ...own }: Attributes): string {
    return choicesOf(items, itemValue, itemLabel)
      .map((choice) => this.option({ ...own, ...choice }))
      .join('');
  }

  /** Tells the binder that the form has this field, though a browser sends nothing for it when it is off. */
  marker(path: unknown, value: string, own: Attributes = {}): string {
    return text(own.disabled) === 'true'
      ? ''
      : `<input type="hidden" name="_${escapeXml(this.name(path))}" value="${value}"/>`;
  }

  #styled(path: unknown, { errorClass, ...own }: Attributes): Attributes {
    return errorClass && this.messages(path).length > 0 ? { ...own, class: errorClass } : own;
  }

  #control(path: unknown, own: Attributes): Attributes {
    return { id: this.id(path), name: this.name(path), ...this.#styled(path, own) };
  }

  #choice(type: string, path: unknown, { label, value, ...own }: Attributes): string {
    const id = own.id ?? this.numberedId(this.id(path));
    const checked = isNull(value) ? this.field(path).checked : this.isChecked(path, value);
    const input = `<input${attributes({ ...this.#control(path, own), id, type, value: value ?? 'true', checked })}/>`;
    return isNull(label) ? input : `${input}<label for="${escapeXml(id)}">${html(label)}</label>`;
  }

  #choices(
    type: string,
    path: unknown,
    { items, itemValue, itemLabel, element = 'span', delimiter, ...own }: Attributes,
  ): string {
    const printed = choicesOf(items, itemValue, itemLabel).map((choice, index) => {
      const id = own.id && this.numberedId(text(own.id));
      return `<${element}>${index > 0 ? text(delimiter) : ''}${this.#choice(type, path, { ...own, ...choice, id })}</${element}>`;
    });
    return printed.join('');
  }
}

/** A map gives its keys as values, and its values as labels. */
function choicesOf(items: unknown, itemValue: unknown, itemLabel: unknown): { value: unknown; label: unknown }[] {
  const isMap = !Array.isArray(items) && !(items instanceof Set);
  return list(items).map((item) => {
    const [value, label] = isMap ? [get(item, 'key'), get(item, 'value')] : [item, item];
    return { value: itemValue ? get(value, itemValue) : value, label: itemLabel ? get(label, itemLabel) : label };
  });
}
