import type { Place } from '../report.js';

export interface XmlName {
  /** `web` for any version of web.xml, `mvc` for Spring's schema of that name, and so on; else the namespace's URI. */
  readonly vocabulary: string;
  readonly name: string;
  /** With the prefix that the file gives it. */
  readonly written: string;
}

export interface XmlAttribute extends XmlName {
  readonly value: string;
}

const DOCUMENTATION = ['description', 'display-name', 'icon', 'web-resource-name', 'meta'];

/** An element that remembers what has been read of it, so that the rest can be reported. */
export class XmlElement implements Place {
  readonly children: XmlElement[] = [];
  readonly attributes: readonly XmlAttribute[];
  /** Its vocabulary and name, such as `mvc:resources`. */
  readonly kind: string;
  readonly tag: XmlName;
  readonly file: string;
  readonly line: number;
  content = '';
  isRead = false;
  #isSkipped = false;
  readonly #readAttributes = new Set<XmlAttribute>();

  constructor(tag: XmlName, attributes: readonly XmlAttribute[], { file, line }: Place) {
    this.tag = tag;
    this.kind = `${tag.vocabulary}:${tag.name}`;
    this.attributes = attributes;
    this.file = file;
    this.line = line;
  }

  get text(): string {
    return this.content.trim();
  }

  /** The tag with what identifies it. Other values stay out, since they may be secrets. */
  get label(): string {
    if (this.tag.vocabulary === 'java') return `What ${this.tag.name} does here`;
    const keys = this.attributes.filter(({ written }) => ['id', 'name', 'class'].includes(written));
    const named = this.children.find(({ tag }) => tag.name.endsWith('-name') && !DOCUMENTATION.includes(tag.name));
    const tag = `<${this.tag.written}${keys.map(({ name, value }) => ` ${name}="${value}"`).join('')}>`;
    return named ? `${tag} "${named.text}"` : tag;
  }

  attribute(name: string, vocabulary = ''): string | undefined {
    const found = this.attributes.find((attribute) => attribute.name === name && attribute.vocabulary === vocabulary);
    if (found) this.#readAttributes.add(found);
    return found?.value.trim();
  }

  all(name: string): XmlElement[] {
    return this.#named(name).map((child) => child.read());
  }

  first(name: string): XmlElement | undefined {
    return this.#named(name)[0]?.read();
  }

  textOf(name: string): string | undefined {
    return this.first(name)?.text;
  }

  read(): this {
    this.isRead = true;
    return this;
  }

  /** Counts all that is in it as dealt with. */
  skip(): this {
    this.#isSkipped = true;
    return this.read();
  }

  /** Whether it, or anything in it, passes the test. */
  holds(test: (element: XmlElement) => boolean): boolean {
    return test(this) || this.children.some((child) => child.holds(test));
  }

  /** The outermost elements that have not been read, and the unread attributes of the others. */
  unread(): { element: XmlElement; attribute?: string }[] {
    if (this.#isSkipped || DOCUMENTATION.includes(this.tag.name)) return [];
    if (!this.isRead) return [{ element: this }];
    const isBookkeeping = ({ written, vocabulary }: XmlAttribute) =>
      written === 'id' || written === 'version' || vocabulary.startsWith('http://www.w3.org/');
    const attributes = this.attributes.filter((each) => !this.#readAttributes.has(each) && !isBookkeeping(each));
    return [
      ...attributes.map(({ written }) => ({ element: this, attribute: written })),
      ...this.children.flatMap((child) => child.unread()),
    ];
  }

  #named(name: string): XmlElement[] {
    return this.children.filter(({ kind }) => kind === `${this.tag.vocabulary}:${name}`);
  }
}
