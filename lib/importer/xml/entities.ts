// fast-xml-parser refuses a DOCTYPE with an external or a parameter entity, drops entities that refer to others, and
// reads none as markup. So entities are expanded here, and it never sees a DOCTYPE. Every line keeps its number.
import { malformed, type Place } from '../report.js';
import { lineAt } from './decode.js';

const MAX_EXPANSION = 1_000_000;
const MAX_DEPTH = 32;
const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const NAME = String.raw`[\p{L}_:][\p{L}\p{N}_:.-]*`;
const QUOTED = `"[^"]*"|'[^']*'`;
const TOKENS = String.raw`<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|<!(?:DOCTYPE)?|&(${NAME});`;
const DOCTYPE_TOKENS = String.raw`<!--.*?(?:-->|$)|<!ENTITY\s+(%\s+)?(${NAME})\s+(${QUOTED})?|${QUOTED}|%${NAME};|[<>]`;

/** A reference to an entity that is not expanded: an external one, or a parameter entity. */
export interface ExternalReference extends Place {
  /** Such as `&name;`, or `%name;` for a parameter entity. */
  readonly reference: string;
}

function characterOf(digits: string, place: Place): string {
  const code = Number(digits.replace('x', '0x'));
  if (code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff)) return String.fromCodePoint(code);
  throw malformed(place, `&#${digits}; is not a character.`);
}

/** Decodes character references and the five entities that XML defines. */
export function decodeReferences(text: string, place: Place): string {
  return text.replace(/&(?:#(\d+|x[\da-fA-F]+)|(\w+));/g, (whole, digits?: string, name = '') =>
    digits ? characterOf(digits, place) : (PREDEFINED.get(name) ?? whole),
  );
}

function blank(text: string): string {
  return text.replace(/[^\n]+/g, '');
}

export class EntityExpander {
  readonly externals: ExternalReference[] = [];
  readonly #file: string;
  /** Undefined for an external entity. */
  readonly #declared = new Map<string, string | undefined>();
  #hasUnreadDeclarations = false;
  #spent = 0;

  constructor(file: string) {
    this.#file = file;
  }

  /** The text without its DOCTYPE and processing instructions, and with its internal entities in place. */
  expand(text: string, within: readonly string[] = [], outer?: Place): string {
    const tokens = new RegExp(TOKENS, 'gsu');
    let result = '';
    let copied = 0;
    let line = 1;
    for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
      const [token, name] = match;
      const before = text.slice(copied, match.index);
      line += blank(before).length;
      const place = outer ?? { file: this.#file, line };
      if (token === '<!DOCTYPE') tokens.lastIndex = this.#readDoctype(text, match.index, place);
      const source = text.slice(match.index, tokens.lastIndex);
      result += before + (name ? this.#replacement(name, within, place) : this.#markup(source, place));
      line += blank(source).length;
      copied = tokens.lastIndex;
    }
    return result + text.slice(copied);
  }

  #markup(source: string, place: Place): string {
    if (source.startsWith('<!DOCTYPE')) return blank(source);
    if (source === '<!') throw malformed(place, 'Malformed XML: this <! starts no comment, CDATA section or DOCTYPE.');
    const [opening, closing] =
      source[1] === '?' ? ['<?', '?>'] : source[2] === '-' ? ['<!--', '-->'] : ['<![CDATA[', ']]>'];
    if (!source.endsWith(closing)) throw malformed(place, `This ${opening} is never closed by ${closing}.`);
    // What is in a comment goes, but the comment stays: its line breaks are not part of the text around it.
    return closing === ']]>' ? source : `<!--${blank(source)}-->`;
  }

  /** Gives the index after the DOCTYPE. */
  #readDoctype(text: string, start: number, place: Place): number {
    let depth = 0;
    for (const match of text.slice(start).matchAll(new RegExp(DOCTYPE_TOKENS, 'gsu'))) {
      const [token, isParameter, name, quoted] = match;
      const here = () => ({ file: this.#file, line: lineAt(text, start + match.index) });
      if (token[0] === '%') this.externals.push({ ...here(), reference: token });
      if (name && !isParameter && !this.#declared.has(name)) {
        const value = quoted
          ?.slice(1, -1)
          .replace(/&#(\d+|x[\da-fA-F]+);/g, (_, digits) => characterOf(digits, here()));
        this.#declared.set(name, value);
      }
      if (token[0] === '%' || (depth === 1 && /^["']/.test(token))) this.#hasUnreadDeclarations = true;
      if (name || token === '<') depth++;
      else if (token === '>' && --depth === 0) return start + match.index + 1;
    }
    throw malformed(place, 'This DOCTYPE is never closed.');
  }

  #replacement(name: string, within: readonly string[], place: Place): string {
    if (PREDEFINED.has(name)) return `&${name};`;
    const value = this.#declared.get(name);
    this.#spent += 1 + (value?.length ?? 0);
    if (this.#spent > MAX_EXPANSION || within.length > MAX_DEPTH) {
      const limits = `${MAX_EXPANSION} characters or ${MAX_DEPTH} levels`;
      if (within.includes(name)) throw malformed(place, `The entity &${name}; refers to itself.`);
      throw malformed(place, `The entity &${within[0] ?? name}; expands to more than ${limits}.`);
    }
    if (value === undefined) {
      if (!this.#declared.has(name) && !this.#hasUnreadDeclarations)
        throw malformed(place, `The entity &${name}; is not declared.`);
      this.externals.push({ ...place, reference: `&${name};` });
      return `&amp;${name};`;
    }
    const text = value.includes('<') ? value : value.replaceAll('"', '&quot;').replaceAll("'", '&apos;');
    return this.expand(text.replaceAll('\n', ' '), [...within, name], place);
  }
}
