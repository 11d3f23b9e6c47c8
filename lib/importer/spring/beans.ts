import type { Code } from '../output/code.js';
import { Untranslatable } from '../report.js';
import type { Translation } from '../translation.js';
import { resolved, splitList } from '../values.js';
import type { XmlElement } from '../xml/element.js';
import { Bean, namesOf, readValue, type Value } from './bean.js';
import type { Entry, SpringContext } from './context.js';
import { PropertyValues, toProperties } from './property-values.js';

export type BeanEntry = Entry & { readonly bean: Bean };

/** The definitions that a context can see, and the reading of their values. */
export class Beans {
  readonly entries: readonly Entry[];
  readonly properties = new PropertyValues();
  readonly #translation: Translation;
  readonly #beans = new Map<XmlElement, Bean | undefined>();

  constructor(translation: Translation, context: SpringContext) {
    this.#translation = translation;
    this.entries = context.visible;
  }

  /** The entries of a kind, such as `mvc:resources`. They count as read. */
  elements(kind: string): Entry[] {
    const entries = this.entries.filter(({ element }) => element.kind === kind);
    for (const { element } of entries) element.read();
    return entries;
  }

  where(test: (bean: Bean) => boolean): BeanEntry[] {
    return this.entries.flatMap((entry) => {
      const bean = entry.element.kind === 'beans:bean' ? this.#beanAt(entry.element) : undefined;
      return bean && !bean.isAbstract && test(bean) ? [{ ...entry, bean }] : [];
    });
  }

  /** Undefined if the value is no bean, or if it depends on the profile which bean it is. */
  beanOf(value: Value): Bean | undefined {
    const target = this.#follow(value);
    return target.kind === 'bean' ? this.#beanAt(target.element) : undefined;
  }

  attribute(element: XmlElement, name: string): string | undefined {
    const text = element.attribute(name);
    return text === undefined ? undefined : this.properties.resolve(text);
  }

  /** It may still hold an expression. */
  rawText(value: Value): string {
    if (value.kind !== 'text') throw new Untranslatable('its value is not plain text');
    return this.properties.resolve(value.text);
  }

  text(value: Value): string {
    return resolved(this.rawText(value));
  }

  /** The text of the first of these settings that the bean has. */
  setting(bean: Bean, ...names: string[]): string | undefined {
    const value = bean.take(...names);
    return value && this.text(value);
  }

  /** The items of a list. Any other value is a list of one. */
  items(value: Value | undefined): readonly Value[] {
    const target = value && this.#follow(value);
    if (!value || target?.kind === 'null') return [];
    return target?.kind === 'list' ? target.items : [value];
  }

  /** A list of texts, or one text with commas. */
  texts(value: Value | undefined): string[] {
    return value?.kind === 'text' ? splitList(this.text(value)) : this.items(value).map((item) => this.text(item));
  }

  /** A map, `<props>`, or a text in the syntax of a .properties file. */
  map(value: Value | undefined): [key: string, value: Value][] {
    const target = value && this.#follow(value);
    if (!target) return [];
    if (target.kind === 'map') return [...new Map(target.entries.map(([key, item]) => [this.rawText(key), item]))];
    return [...toProperties(this.rawText(target))].map(([key, text]) => [
      key,
      { kind: 'text', text: text.trim(), place: target.place },
    ]);
  }

  /** The code for a setting, if the bean has it, or a note if its value cannot be translated. */
  translate(bean: Bean, names: string | string[], toCode: (text: string) => string): Code {
    const value = bean.take(...[names].flat());
    if (!value) return [];
    return this.#translation.report.attempt(value.place, `The property ${[names].flat()[0]}`, () => [
      toCode(this.rawText(value)),
    ]);
  }

  /** Counts the bean as translated, and gives notes for what has not been read of it. */
  leftovers(bean: Bean): Code {
    const { report } = this.#translation;
    const settings = bean.finish().flatMap(([name, { place }]) => {
      const subject = /^\d+$/.test(name) ? `The constructor argument ${name}` : `The property ${name}`;
      return report.todo(place, `${subject} of ${bean.className || bean.element.label} is not translated.`);
    });
    return [...settings, ...this.#translation.leftovers(bean.element)];
  }

  #follow(value: Value): Value {
    const element = value.kind === 'ref' ? this.#definitionOf(value.name) : undefined;
    if (!element) return value;
    const target = readValue(element);
    if (target.kind === 'list' || target.kind === 'map') element.skip();
    return target;
  }

  #definitionOf(name: string, seen: readonly string[] = []): XmlElement | undefined {
    const aliases = this.entries.filter(
      ({ element }) => element.kind === 'beans:alias' && element.attribute('alias') === name,
    );
    const found = [...this.entries.filter(({ element }) => namesOf(element).includes(name)), ...aliases];
    const last = found.at(-1);
    if (!last || seen.includes(name) || (found.length > 1 && last.profiles.length > 0)) return undefined;
    if (last.element.kind !== 'beans:alias') return last.element;
    return this.#definitionOf(last.element.read().attribute('name') ?? '', [...seen, name]);
  }

  #beanAt(element: XmlElement): Bean | undefined {
    if (this.#beans.has(element)) return this.#beans.get(element);
    // A bean that is its own ancestor finds this, and has no parent.
    this.#beans.set(element, undefined);
    const parentName = element.attribute('parent');
    const parent = parentName ? this.beanOf({ kind: 'ref', name: parentName, place: element }) : undefined;
    const bean = new Bean(element, parent, Boolean(parentName) && !parent);
    this.#beans.set(element, bean);
    return bean;
  }
}
