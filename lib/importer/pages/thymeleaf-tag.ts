// The start tag of a Thymeleaf element: its attributes, and what `th:field` makes of them.
import { literal, operand } from '../output/code.js';
import { Untranslatable } from '../report.js';
import { escaped, type Part, unescaped } from './eta.js';
import { anyValue, asCondition, asText, type Expression, joined, textValue } from './expression.js';
import type { HtmlElement } from './html-syntax.js';
import { decodeEntities } from './jsp-syntax.js';
import type { StandardReader } from './thymeleaf-expressions.js';

const FLAGS =
  /^(?:async|autofocus|autoplay|checked|controls|defer|disabled|hidden|loop|multiple|novalidate|open|readonly|required|selected)$/;
/** Those that stay when their value is empty. */
const KEPT = /^(?:action|href|name|src|type|value)$/;
const PAIRS: Readonly<Record<string, readonly string[]>> = {
  'alt-title': ['alt', 'title'],
  'lang-xmllang': ['lang', 'xml:lang'],
};
const UNKNOWN = /^(?:attrappend|attrprepend|assert|substituteby)$/;

/** The `th:` attributes of an element, by their names without the prefix. */
export function processorsOf({ attributes }: HtmlElement): Map<string, string> {
  const named = attributes.map(({ name, value }) => [
    /^(?:th:|data-th-)(.+)/i.exec(name)?.[1]?.toLowerCase(),
    decodeEntities(value).trim(),
  ]);
  return new Map(named.filter((entry): entry is [string, string] => entry[0] !== undefined));
}

export class StartTag {
  /** What follows the element. */
  readonly after: Part[] = [];
  readonly #element: HtmlElement;
  readonly #read: (source: string) => StandardReader;
  readonly #values = new Map<string, Expression>();

  constructor(element: HtmlElement, read: (source: string) => StandardReader) {
    this.#element = element;
    this.#read = read;
  }

  /** Takes a `th:` attribute that sets others. */
  apply(name: string, source: string): void {
    if (UNKNOWN.test(name)) throw new Untranslatable('it is not known');
    if (name === 'attr') for (const [key, value] of this.#read(source).assignments()) this.#values.set(key, value);
    else if (name === 'classappend' || name === 'styleappend')
      this.append(name.slice(0, 5), this.#read(source).whole());
    else
      for (const key of Object.hasOwn(PAIRS, name) ? (PAIRS[name] ?? []) : [name])
        this.#values.set(key, this.#read(source).whole());
    if (name === 'method' && !/^(?:get|post)$/i.test(this.#values.get(name)?.constant ?? ''))
      throw new Untranslatable('it needs a hidden _method field');
  }

  append(name: string, value: Expression): void {
    this.#values.set(name, {
      code: `th.words(${(this.get(name) ?? textValue('')).code}, ${value.code})`,
      type: 'text',
    });
  }

  get(name: string): Expression | undefined {
    const written = this.#element.attributes.find((attribute) => attribute.name === name);
    return this.#values.get(name) ?? (written && textValue(decodeEntities(written.value)));
  }

  /** Code for the path in `*{…}`, in which `__${…}__` is evaluated first. */
  pathOf(source: string): string {
    const path = /^\*\{(.*)\}$/s.exec(source)?.[1]?.trim();
    if (path === undefined) throw new Untranslatable('it is not of the form *{…}');
    return asText(
      joined(path.split('__').map((piece, index) => (index % 2 ? this.#read(piece).whole() : textValue(piece)))),
    );
  }

  /** `th:field` */
  bind(path: string): void {
    const type =
      this.#element.name.toLowerCase() === 'input'
        ? (this.get('type')?.constant ?? 'text')
        : this.#element.name.toLowerCase();
    const text = (code: string): Expression => ({ code, type: 'text' });
    const isChoice = type === 'checkbox' || type === 'radio';
    if (!this.get('id'))
      this.#values.set('id', text(isChoice ? `form.numberedId(form.id(${path}))` : `form.id(${path})`));
    this.#values.set('name', text(`form.name(${path})`));
    const value = this.get('value');
    if (isChoice) {
      this.#values.set('value', value ?? textValue('true'));
      this.#values.set('checked', {
        code: value ? `form.isChecked(${path}, ${value.code})` : `form.field(${path}).checked`,
        type: 'boolean',
      });
    } else if (!['select', 'textarea', 'file'].includes(type)) {
      this.#values.set('value', type === 'password' ? textValue('') : text(`form.field(${path}).value`));
    }
    if (type === 'checkbox' || (type === 'select' && this.get('multiple')))
      this.after.push(...unescaped(`form.marker(${path}, ${type === 'select' ? "'1'" : "'on'"})`));
  }

  /** For an `<option>` of a bound `<select>`. */
  select(path: string): void {
    const value = this.get('value');
    if (value) this.#values.set('selected', { code: `form.isChecked(${path}, ${value.code})`, type: 'boolean' });
  }

  markErrors(path: string, className: Expression): void {
    this.append('class', anyValue(`form.messages(${path}).length > 0 ? ${operand(className.code)} : ''`));
  }

  parts(ending: string): Part[] {
    const { name, attributes } = this.#element;
    const plain = attributes.filter((attribute) => !/^(?:th:|data-th-|xmlns:(?:th|sec|layout)$)/i.test(attribute.name));
    const added = [...this.#values.keys()].filter((key) => !plain.some((attribute) => attribute.name === key));
    return [
      `<${name}`,
      ...plain.flatMap((attribute) => this.#attribute(attribute.name) ?? attribute.source),
      ...added.flatMap((key) => this.#attribute(key) ?? []),
      ending,
    ];
  }

  #attribute(name: string): Part[] | undefined {
    const value = this.#values.get(name);
    if (!value) return undefined;
    if (FLAGS.test(name))
      return unescaped(`${operand(asCondition(value, 'th'))} ? ${literal(` ${name}="${name}"`)} : ''`);
    if (KEPT.test(name) || value.constant) return [` ${name}="`, ...escaped(asText(value)), '"'];
    return unescaped(`th.attribute(${literal(name)}, ${value.code})`);
  }
}
