import { memoize } from '../support/collections.js';
import { invalidConfiguration, StartupError } from '../support/startup-error.js';

export interface MediaType {
  readonly type: string;
  readonly subtype: string;
  /** `type/subtype`, in lower case. */
  readonly essence: string;
  readonly parameters: ReadonlyMap<string, string>;
}

const TOKEN = "[\\w!#$%&'*+.^`|~-]+";
const ESSENCE = new RegExp(`^\\s*(${TOKEN})/(${TOKEN})\\s*(?=;|$)`);
const WHOLE_TOKEN = new RegExp(`^${TOKEN}$`);

export function isToken(text: string): boolean {
  return WHOLE_TOKEN.test(text);
}

/** Splits a header at a separator, except inside quotes. */
export function splitHeader(header: string, separator: string): string[] {
  const pieces: string[] = [];
  let quoted = false;
  let start = 0;
  for (let index = 0; index <= header.length; index++) {
    const character = header[index];
    if (character === '"') quoted = !quoted;
    else if (character === '\\' && quoted && index + 1 < header.length) index++;
    else if (character === undefined || (character === separator && !quoted)) {
      pieces.push(header.slice(start, index).trim());
      start = index + 1;
    }
  }
  return pieces;
}

export function parseMediaType(text: string): MediaType | undefined {
  const match = ESSENCE.exec(text);
  if (!match) return undefined;
  const [type, subtype] = [String(match[1]).toLowerCase(), String(match[2]).toLowerCase()];
  const parameters = new Map<string, string>();
  for (const piece of splitHeader(text.slice(match[0].length), ';')) {
    const equals = piece.indexOf('=');
    const name = piece.slice(0, equals).trim().toLowerCase();
    const value = piece.slice(equals + 1).trim();
    if (equals < 0 || !isToken(name) || parameters.has(name)) continue;
    parameters.set(name, /^".*"$/s.test(value) ? value.slice(1, -1).replace(/\\(.)/gs, '$1') : value);
  }
  return { type, subtype, essence: `${type}/${subtype}`, parameters };
}

/** For the few values of Content-Type that most requests share. */
export const parseContentType: (text: string) => MediaType | undefined = memoize(parseMediaType);

/** For a media type in the application's configuration. */
export function requireMediaType(text: string, owner = 'The configuration'): MediaType {
  const parsed = parseMediaType(text);
  if (parsed) return parsed;
  throw invalidConfiguration(`${owner} names "${text}" as a media type. Write it as type/subtype, like text/csv.`);
}

export function formatMediaType({ essence, parameters }: MediaType): string {
  let text = essence;
  for (const [name, value] of parameters) {
    text += `; ${name}=${isToken(value) ? value : `"${value.replace(/["\\]/g, '\\$&')}"`}`;
  }
  return text;
}

/** Whether a range, such as `text/*` or `application/*+json`, covers the type. */
export function includesType(range: MediaType, { type, subtype }: MediaType): boolean {
  if (range.type === '*') return true;
  if (range.type !== type) return false;
  if (range.subtype === subtype || range.subtype === '*') return true;
  return range.subtype.startsWith('*+') && subtype.endsWith(range.subtype.slice(1));
}

/** The parameters that can tell two representations apart, such as `version`. */
export function tellingParameters({ parameters }: MediaType): [string, string][] {
  return [...parameters].filter(([name]) => name !== 'charset' && name !== 'q');
}

/** -1 if the request contradicts a parameter of the declared type; otherwise a small bonus for each that it names. */
export function parametersFit(declared: MediaType, requested: MediaType): number {
  const shared =
    declared.parameters.size === 0
      ? []
      : tellingParameters(declared).filter(([name]) => requested.parameters.has(name));
  const agrees = shared.every(([name, value]) => requested.parameters.get(name)?.toLowerCase() === value.toLowerCase());
  return agrees ? shared.length / 100 : -1;
}

/** 0 for any type at all, up to 3 for a type without wildcards. */
export function concretenessOf({ type, subtype }: MediaType): number {
  if (type === '*') return 0;
  if (subtype === '*') return 1;
  return subtype.startsWith('*+') ? 2 : 3;
}

export function isConcrete(type: MediaType): boolean {
  return concretenessOf(type) === 3;
}

export function isUtf8(charset: string): boolean {
  return /^utf-?8$/i.test(charset);
}

/** Refuses a response type in the configuration that asks for a charset other than UTF-8. */
export function checkResponseCharset(type: string, owner: string): void {
  const charset = requireMediaType(type, owner).parameters.get('charset');
  if (charset === undefined || isUtf8(charset)) return;
  throw new StartupError(
    'MVC_RESPONSE_CHARSET',
    `${owner} asks for ${type}, but responses are always UTF-8. Remove the charset.`,
  );
}

/** The Content-Type for a body that we encode ourselves, which is always in UTF-8. */
export const withUtf8: (contentType: string) => string = memoize((contentType) => {
  const type = parseMediaType(contentType);
  const needsCharset = type && (type.parameters.has('charset') || /^text\/|xml$/.test(type.essence));
  if (!needsCharset) return contentType;
  return formatMediaType({ ...type, parameters: new Map([...type.parameters, ['charset', 'UTF-8']]) });
});
