import { escapeXml, list, Markup, number, size, text, tokens } from './values.js';

/** A function of texts, for which null is the empty text. */
function ofTexts<T>(compute: (a: string, b: string, c: string) => T) {
  return (a: unknown, b?: unknown, c?: unknown): T => compute(text(a), text(b), text(c));
}

/** JSTL's `fn:` functions. */
export const fn = {
  contains: ofTexts((whole, part) => whole.includes(part)),
  containsIgnoreCase: ofTexts((whole, part) => whole.toUpperCase().includes(part.toUpperCase())),
  endsWith: ofTexts((whole, part) => whole.endsWith(part)),
  escapeXml: (value: unknown): Markup => new Markup(escapeXml(value)),
  indexOf: ofTexts((whole, part) => whole.indexOf(part)),
  join: (items: unknown, separator: unknown): string => list(items).map(text).join(text(separator)),
  length: size,
  replace: ofTexts((whole, before, after) => (before ? whole.split(before).join(after) : whole)),
  split: ofTexts((whole, delimiters) => (whole ? tokens(whole, delimiters) : [''])),
  startsWith: ofTexts((whole, part) => whole.startsWith(part)),
  substring: (whole: unknown, begin: unknown, end: unknown): string =>
    text(whole).slice(Math.max(number(begin), 0), number(end) < 0 ? undefined : number(end)),
  substringAfter: ofTexts((whole, part) =>
    whole.includes(part) ? whole.slice(whole.indexOf(part) + part.length) : '',
  ),
  substringBefore: ofTexts((whole, part) => whole.slice(0, Math.max(whole.indexOf(part), 0))),
  toLowerCase: ofTexts((whole) => whole.toLowerCase()),
  toUpperCase: ofTexts((whole) => whole.toUpperCase()),
  trim: ofTexts((whole) => whole.trim()),
};
