import { readFileSync } from 'node:fs';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { toError } from '../../support/errors.js';
import { malformed, type Place } from '../report.js';
import { decodeXml, lineAt } from './decode.js';
import { XmlElement, type XmlName } from './element.js';
import { decodeReferences, EntityExpander, type ExternalReference } from './entities.js';

export interface XmlDocument {
  readonly root: XmlElement;
  readonly externals: readonly ExternalReference[];
}

/** An element, `{ tag: children, ':@': attributes }`, or else `#text` or `#cdata`. */
type ParsedNode = Record<string | symbol, unknown>;
type Namespaces = ReadonlyMap<string, string>;

const WEB_NAMESPACE =
  /^https?:\/\/(?:java\.sun\.com|xmlns\.jcp\.org|jakarta\.ee)\/(?:xml\/ns\/\w+ee|j2ee\/dtds\/.*)\/?$/i;
const POSITION = XMLParser.getMetaDataSymbol() as unknown as symbol;

function vocabularyOf(uri: string): string {
  if (WEB_NAMESPACE.test(uri)) return 'web';
  return /^https?:\/\/www\.springframework\.org\/schema\/(.+)$/.exec(uri)?.[1] ?? uri;
}

function resolveName(written: string, unprefixed: string, namespaces: Namespaces, place: Place): XmlName {
  const colon = written.indexOf(':');
  const vocabulary = colon < 0 ? unprefixed : namespaces.get(written.slice(0, colon));
  if (vocabulary !== undefined) return { vocabulary, name: written.slice(colon + 1), written };
  throw malformed(place, `The prefix of "${written}" is not declared. Add xmlns:${written.slice(0, colon)}="…".`);
}

function tagOf(node: ParsedNode): string {
  return Object.keys(node).find((key) => key !== ':@') ?? '';
}

class TreeBuilder {
  readonly #text: string;
  readonly #file: string;
  readonly #vocabulary: string;
  #index = 0;
  #line = 1;

  constructor(text: string, file: string, vocabulary: string) {
    this.#text = text;
    this.#file = file;
    this.#vocabulary = vocabulary;
  }

  build(node: ParsedNode, inherited: Namespaces): XmlElement {
    const place = this.#placeOf(node);
    const namespaces = new Map(inherited);
    const plain: [string, string][] = [];
    for (const [key, raw] of Object.entries((node[':@'] ?? {}) as Record<string, string>)) {
      const value = decodeReferences(raw.replace(/[\t\n]/g, ' '), place);
      if (/^@xmlns(?::|$)/.test(key)) namespaces.set(key.slice('@xmlns:'.length), vocabularyOf(value.trim()));
      else plain.push([key.slice(1), value]);
    }
    const attributes = plain.map(([written, value]) => ({ ...resolveName(written, '', namespaces, place), value }));
    const tag = resolveName(tagOf(node), namespaces.get('') || this.#vocabulary, namespaces, place);
    const element = new XmlElement(tag, attributes, place);
    for (const child of node[tag.written] as ParsedNode[]) {
      if ('#text' in child) element.content += decodeReferences(String(child['#text']), place);
      else if ('#cdata' in child) element.content += (child['#cdata'] as ParsedNode[])[0]?.['#text'] ?? '';
      else element.children.push(this.build(child, namespaces));
    }
    return element;
  }

  /** Nodes come in the order of the text, so each line is counted once. */
  #placeOf(node: ParsedNode): Place {
    const { startIndex } = node[POSITION] as { startIndex: number };
    for (; this.#index < startIndex; this.#index++) if (this.#text[this.#index] === '\n') this.#line++;
    return { file: this.#file, line: this.#line };
  }
}

function validate(text: string, file: string): void {
  const verdict = XMLValidator.validate(text);
  if (verdict === true) return;
  // For several unclosed elements it lists their names, and gives line 1.
  const unclosed = /^Invalid '\[.*"([^"]+)"\]' found/.exec(verdict.err.msg)?.[1];
  if (!unclosed) throw malformed({ file, line: verdict.err.line }, `Malformed XML: ${verdict.err.msg}`);
  throw malformed(
    { file, line: lineAt(text, text.trimEnd().length) },
    `Malformed XML: the file ends inside <${unclosed}>.`,
  );
}

function parse(text: string, file: string): ParsedNode[] {
  const parser = new XMLParser({
    preserveOrder: true,
    captureMetaData: true,
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    cdataPropName: '#cdata',
    processEntities: false,
    parseTagValue: false,
    trimValues: false,
  });
  try {
    return (parser.parse(text) as ParsedNode[]).filter((node) => !tagOf(node).startsWith('#'));
  } catch (error) {
    // What gets past the validator is a limit of the parser's, such as on nesting, which has no position.
    throw malformed({ file, line: 1 }, `The XML cannot be read: ${toError(error).message}`);
  }
}

/** @param vocabulary that of the elements that are in no namespace, as under a DTD */
export function readXml(file: string, vocabulary: string): XmlDocument {
  const entities = new EntityExpander(file);
  const text = entities.expand(decodeXml(readFileSync(file), file));
  validate(text, file);
  const builder = new TreeBuilder(text, file, vocabulary);
  const namespaces = new Map([['xml', 'http://www.w3.org/XML/1998/namespace']]);
  const [root, second] = parse(text, file).map((node) => builder.build(node, namespaces));
  if (!root || second) throw malformed(second ?? { file, line: 1 }, 'Malformed XML: a file has one root element.');
  return { root, externals: entities.externals };
}
