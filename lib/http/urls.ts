import { printIsoDate } from '../schema/dates.js';
import { toArray } from '../support/collections.js';

const UNSAFE = /%(?![\da-f]{2})|[^\w!#$%&'()*+,./:;=?@[\]~-]+/gi;
const LONE_SURROGATE = /\p{Cs}/gu;

function encodeText(text: string): string {
  return encodeURIComponent(text.replace(LONE_SURROGATE, '\ufffd'));
}

/** Encodes what a URL cannot hold, line breaks included, and leaves alone what is encoded already. */
export function encodeUrl(url: string): string {
  return url.replace(UNSAFE, encodeText);
}

function encodeValue(value: unknown): string {
  return encodeText(value instanceof Date ? printIsoDate(value) : String(value));
}

export function withQuery(url: string, query: string | undefined): string {
  if (!query) return url;
  const hash = url.includes('#') ? url.indexOf('#') : url.length;
  const base = url.slice(0, hash);
  return `${base}${base.includes('?') ? '&' : '?'}${query}${url.slice(hash)}`;
}

type Values = Readonly<Record<string, unknown>>;

function fillTemplate(template: string, sources: readonly Values[], used: Set<string>): string {
  const pathEnd = template.search(/[?#]|$/);
  const filled = template.replace(
    /\{(\*?)([^{}/:]+)(?::[^/}]*)?\}/g,
    (placeholder, isRest, name: string, at: number) => {
      const value = sources.find((source) => Object.hasOwn(source, name))?.[name];
      used.add(name);
      if (value === undefined || value === null) {
        if (at < pathEnd) throw new Error(`The URL "${template}" needs a value for ${placeholder}`);
        return sources.some((source) => Object.hasOwn(source, name)) ? '' : placeholder;
      }
      return isRest ? String(value).replace(/^\//, '').split('/').map(encodeText).join('/') : encodeValue(value);
    },
  );
  // An empty value must not turn a path into the address of another host.
  return template.startsWith('//') ? filled : filled.replace(/^\/{2,}/, '/');
}

/**
 * Fills the `{placeholders}` of a URL from `values`, else from `fallbacks`, and appends the other values as a query.
 * Everything comes out encoded exactly once.
 */
export function expandUrl(template: string, values: Values = {}, fallbacks: Values = {}): string {
  const used = template.includes('{') ? new Set<string>() : undefined;
  const url = encodeUrl(used ? fillTemplate(template, [values, fallbacks], used) : template);
  const pairs: string[] = [];
  for (const name of Object.keys(values)) {
    if (used?.has(name)) continue;
    for (const value of toArray(values[name])) pairs.push(`${encodeText(name)}=${encodeValue(value)}`);
  }
  return withQuery(url, pairs.join('&'));
}

/** Whether the URL is a path from the root of this host. */
export function isRootRelative(url: string): boolean {
  return url[0] === '/' && url[1] !== '/';
}
