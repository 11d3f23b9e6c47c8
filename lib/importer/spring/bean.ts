import { simpleName } from '../output/placeholders.js';
import type { Place } from '../report.js';
import { splitList } from '../values.js';
import type { XmlElement } from '../xml/element.js';

/** What a property or a constructor argument is set to. */
export type Value = { readonly place: Place } & (
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'ref'; readonly name: string }
  | { readonly kind: 'bean'; readonly element: XmlElement }
  | { readonly kind: 'list'; readonly items: readonly Value[]; readonly merges?: boolean }
  | { readonly kind: 'map'; readonly entries: readonly (readonly [Value, Value])[]; readonly merges?: boolean }
  | { readonly kind: 'null' | 'unknown' }
);

function text(content: string, place: Place): Value {
  const name = /^#\{\s*@?([A-Za-z_]\w*)\s*\}$/.exec(content)?.[1];
  return name ? { kind: 'ref', name, place } : { kind: 'text', text: content, place };
}

/** The value in `holder`'s attribute for a text or for a reference, or else in its child. */
function heldValue(holder: XmlElement, textName = 'value', refName = 'ref'): Value {
  const [content, name] = [holder.attribute(textName), holder.attribute(refName)];
  if (content !== undefined) return text(content, holder);
  if (name !== undefined) return { kind: 'ref', name, place: holder };
  const child = holder.children.find(({ tag }) => !['description', 'meta', 'key'].includes(tag.name));
  return child ? readValue(child) : { kind: 'unknown', place: holder };
}

function entryOf(entry: XmlElement): [Value, Value] {
  if (entry.tag.name === 'prop') return [heldValue(entry, 'key'), text(entry.text, entry)];
  const key = entry.children.find(({ tag }) => tag.name === 'key');
  return [key ? heldValue(key) : heldValue(entry, 'key', 'key-ref'), heldValue(entry, 'value', 'value-ref')];
}

export function readValue(element: XmlElement): Value {
  const place = element;
  const children = element.children.filter(({ tag }) => tag.name !== 'description');
  const merges = element.attribute('merge') === 'true';
  const name = ['beans', 'util', 'mvc'].includes(element.tag.vocabulary) ? element.tag.name : '';
  if (name === 'value') return text(element.text, place);
  if (name === 'null') return { kind: 'null', place };
  if (name === 'bean') return { kind: 'bean', element, place };
  if (name === 'ref' || name === 'idref') {
    const target = element.attribute('bean') ?? element.attribute('local') ?? element.attribute('parent') ?? '';
    return name === 'ref' ? { kind: 'ref', name: target, place } : text(target, place);
  }
  if (['list', 'set', 'array'].includes(name)) return { kind: 'list', items: children.map(readValue), merges, place };
  if (['map', 'props', 'properties'].includes(name) && element.attribute('location') === undefined)
    return { kind: 'map', entries: children.map(entryOf), merges, place };
  return { kind: 'unknown', place };
}

function merged(inherited: Value | undefined, own: Value): Value {
  if (own.kind === 'list' && own.merges && inherited) {
    return { ...own, items: [...(inherited.kind === 'list' ? inherited.items : [inherited]), ...own.items] };
  }
  if (own.kind === 'map' && own.merges && inherited?.kind === 'map')
    return { ...own, entries: [...inherited.entries, ...own.entries] };
  return own;
}

export function namesOf(element: XmlElement): string[] {
  const named = element.kind === 'beans:bean' ? splitList(element.attribute('name'), /[,; ]/) : [];
  return [...splitList(element.attribute('id')), ...named];
}

/** A bean definition, with what it inherits. Constructor arguments are settings named by their index or name. */
export class Bean {
  readonly element: XmlElement;
  /** Empty if a factory makes the bean, or if its parent is missing. */
  readonly className: string;
  readonly isAbstract: boolean;
  /** Whether it inherits from a definition that was not found, and so may have any setting. */
  readonly lacksParent: boolean;
  readonly #parent: Bean | undefined;
  readonly #settings: Map<string, Value>;
  readonly #taken = new Set<string>();

  constructor(element: XmlElement, parent: Bean | undefined, lacksParent: boolean) {
    this.lacksParent = lacksParent || (parent?.lacksParent ?? false);
    this.element = element;
    this.#parent = parent;
    this.#settings = new Map(parent ? parent.#settings : []);
    this.isAbstract = element.attribute('abstract') === 'true';
    const isMade = element.attributes.some(({ written }) => written === 'factory-method');
    this.className = isMade ? '' : (element.attribute('class') ?? parent?.className ?? '');
    for (const name of ['name', 'lazy-init']) element.attribute(name);
    for (const { vocabulary, name } of element.attributes) {
      if (vocabulary !== 'p' && vocabulary !== 'c') continue;
      const content = element.attribute(name, vocabulary) ?? '';
      const key = name.replace(/^_(?=\d)|-ref$/g, '').replace(/-(\w)/g, (_, letter) => letter.toUpperCase());
      this.#set(key, name.endsWith('-ref') ? { kind: 'ref', name: content, place: element } : text(content, element));
    }
    for (const property of element.all('property'))
      this.#set(property.skip().attribute('name') ?? '', heldValue(property));
    for (const [index, argument] of element.all('constructor-arg').entries()) {
      this.#set(argument.skip().attribute('index') ?? argument.attribute('name') ?? String(index), heldValue(argument));
    }
  }

  /** The simple name of its class, if that is Spring's own. */
  get springName(): string {
    return this.className.startsWith('org.springframework.') ? simpleName(this.className) : '';
  }

  has(name: string): boolean {
    return this.#settings.has(name);
  }

  /** A setting, without counting it as translated. */
  peek(name: string): Value | undefined {
    return this.#settings.get(name);
  }

  /** The first of these settings that it has. */
  take(...names: string[]): Value | undefined {
    const name = names.find((each) => this.has(each));
    if (name === undefined) return undefined;
    this.#taken.add(name);
    return this.#settings.get(name);
  }

  /** Counts the definition as translated, and gives the settings that nothing took. */
  finish(): [name: string, value: Value][] {
    this.element.read();
    this.#parent?.finish();
    return [...this.#settings].filter(([name]) => !this.#taken.has(name));
  }

  #set(name: string, value: Value): void {
    this.#settings.set(name, merged(this.#settings.get(name), value));
  }
}
