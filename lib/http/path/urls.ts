import { printIsoDate } from '../../schema/dates.js';
import { memoize, toArray } from '../../support/collections.js';
import { quoted } from '../../support/development.js';

const UNSAFE = /%(?![\da-f]{2})|[^\w!#$%&'()*+,./:;=?@[\]~-]+/gi;
const MAY_BE_UNSAFE = /[^\w&./:=?-]/;
const PLAIN = /^[\w.-]*$/;
const LONE_SURROGATE = /\p{Cs}/gu;

function encodeText(text: string): string {
  return PLAIN.test(text) ? text : encodeURIComponent(text.replace(LONE_SURROGATE, '\ufffd'));
}

/** Encodes what a URL cannot hold, line breaks included, and leaves alone what is encoded already. */
export function encodeUrl(url: string): string {
  return MAY_BE_UNSAFE.test(url) ? url.replace(UNSAFE, encodeText) : url;
}

function encodeValue(value: unknown): string {
  if (Number.isSafeInteger(value)) return String(value);
  return encodeText(value instanceof Date ? printIsoDate(value) : String(value));
}

export function withQuery(url: string, query: string | undefined): string {
  if (!query) return url;
  const hash = url.includes('#') ? url.indexOf('#') : url.length;
  const base = url.slice(0, hash);
  return `${base}${base.includes('?') ? '&' : '?'}${query}${url.slice(hash)}`;
}

type Values = Readonly<Record<string, unknown>>;

const NO_VALUES: Values = {};

export interface Placeholder {
  readonly name: string;
  /** As it was written, braces included. */
  readonly source: string;
  /** Whether it is `{*name}`, whose value has several segments. */
  readonly isRest: boolean;
  /** False in the query and the fragment, where it may go without a value. */
  readonly isInPath: boolean;
  /** The encoded text up to the next placeholder. */
  readonly after: string;
}

export interface UrlTemplate {
  /** The encoded text up to the first placeholder. */
  readonly start: string;
  readonly placeholders: readonly Placeholder[];
  readonly names: ReadonlySet<string>;
}

/** The bound on a variable's regex keeps the search linear, since a redirect's target may be a client's text. */
const PLACEHOLDER = /\{(\*?)([^{}/:]+)(?::[^/}]{0,100})?\}/g;
const DOT_SEGMENT = /(?<=^|\/)(?:\.|%2e){1,2}(?=\/|$)/gi;

const NO_NAMES: ReadonlySet<string> = new Set();

const parsePlaceholders = memoize((template): UrlTemplate => {
  const pathEnd = template.search(/[?#]|$/);
  const matches = [...template.matchAll(PLACEHOLDER)];
  const placeholders = matches.map(({ 0: source, 1: star, 2: name = '', index }, position) => ({
    name,
    source,
    isRest: star !== '',
    isInPath: index < pathEnd,
    after: encodeUrl(template.slice(index + source.length, matches[position + 1]?.index)),
  }));
  const names = new Set(placeholders.map(({ name }) => name));
  return { start: encodeUrl(template.slice(0, matches[0]?.index)), placeholders, names };
});

/** A URL without placeholders is not remembered, since one such as `/orders/${id}` seldom comes twice. */
export function parseUrlTemplate(template: string): UrlTemplate {
  if (template.includes('{')) return parsePlaceholders(template);
  return { start: encodeUrl(template), placeholders: [], names: NO_NAMES };
}

/**
 * A browser takes a segment of dots for a change of folder, however it is encoded. Encoded twice, it is a name that
 * nothing has, and so one odd value spoils its own link and not the page.
 */
function withoutDotSegments(url: string, ownLength: number): string {
  const pathEnd = url.search(/[?#]|$/);
  const disarm = (dots: string, at: number) =>
    at + dots.length <= ownLength ? dots : dots.replace(/\.|%2e/gi, '%252E');
  return url.slice(0, pathEnd).replace(DOT_SEGMENT, disarm) + url.slice(pathEnd);
}

function fillTemplate(template: string, { start, placeholders }: UrlTemplate, values: Values, fallbacks: Values) {
  let url = start;
  /** Whether a value may be, or hold, a segment that is empty or all dots. */
  let isDoubtful = false;
  for (const { name, source, isRest, isInPath, after } of placeholders) {
    const holder = Object.hasOwn(values, name) ? values : Object.hasOwn(fallbacks, name) ? fallbacks : undefined;
    const value = holder?.[name];
    if (value === undefined || value === null) {
      if (isInPath) throw new Error(`The URL ${quoted(template)} needs a value for ${quoted(source).slice(1, -1)}`);
      url += (holder ? '' : encodeUrl(source)) + after;
      continue;
    }
    const text = isRest ? String(value).replace(/^\//, '').split('/').map(encodeText).join('/') : encodeValue(value);
    isDoubtful ||= isInPath && (isRest || text.length < 3) && typeof value !== 'number';
    url += text + after;
  }
  if (!isDoubtful) return url;
  const within = withoutDotSegments(url, start.length);
  // An empty value must not turn a path into the address of another host.
  return template.startsWith('//') ? within : within.replace(/^\/{2,}/, '/');
}

/**
 * Fills the `{placeholders}` of a URL from `values`, else from `fallbacks`, and appends the other values as a query.
 * Everything comes out encoded exactly once.
 */
export function expandUrl(template: string, values: Values = NO_VALUES, fallbacks: Values = NO_VALUES): string {
  if (values === NO_VALUES && !template.includes('{')) return encodeUrl(template);
  const parsed = parseUrlTemplate(template);
  let query = '';
  for (const name of Object.keys(values)) {
    if (parsed.names.has(name)) continue;
    for (const value of toArray(values[name])) query += `${query && '&'}${encodeText(name)}=${encodeValue(value)}`;
  }
  return withQuery(fillTemplate(template, parsed, values, fallbacks), query);
}

/** Whether the URL is a path from the root of this host. */
export function isRootRelative(url: string): boolean {
  return url[0] === '/' && url[1] !== '/';
}
