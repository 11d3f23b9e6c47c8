import { byteOrderMarkOf, decodeText } from '../http/charset.js';
import { isPlainObject } from '../support/classes.js';
import { parseLocale } from './locales.js';
import { parseProperties } from './properties.js';

const TAG = '(?:[_-][a-z]{4})?(?:[_-](?:[a-z]{2}|\\d{3}))?';
const WHOLE_NAME = new RegExp(`^[a-z]{2,3}${TAG}$`, 'i');
const SUFFIX = new RegExp(`[_.]([a-z]{2,3}${TAG})$`, 'i');

/** Words such as `app` and `ui` have the form of a language, but no runtime has heard of them. */
function knownLocale(tag: string | undefined): Intl.Locale | undefined {
  const locale = parseLocale(tag);
  return locale?.maximize().script ? locale : undefined;
}

/** The locale of `messages_zh_CN.properties`, `zh-CN.json` or `zh-CN/forms.json`; empty for the fallback files. */
export function localeOfFile(path: string): string {
  const names = path.replace(/\.\w+$/, '').split('/');
  const isCode = (name: string) =>
    WHOLE_NAME.test(name) && Intl.PluralRules.supportedLocalesOf(parseLocale(name)?.language).length > 0;
  const locale = knownLocale(names.find(isCode)) ?? knownLocale(SUFFIX.exec(names.at(-1) ?? '')?.[1]);
  return locale?.baseName ?? '';
}

function flatten(value: unknown, code: string, into: Map<string, string>): Map<string, string> {
  if (typeof value === 'string' && code) return into.set(code, value);
  if (!isPlainObject(value)) throw new Error(`${code || 'its content'} is neither a message nor an object of messages`);
  for (const [key, member] of Object.entries(value)) flatten(member, code ? `${code}.${key}` : key, into);
  return into;
}

function decodeFile(bytes: Uint8Array, encoding: string | undefined): string {
  const isWide = bytes.subarray(0, 2).includes(0) && !byteOrderMarkOf(bytes);
  const charset = isWide ? 'UTF-16' : (encoding ?? 'UTF-8');
  try {
    return decodeText(bytes, charset);
  } catch {
    const tried = byteOrderMarkOf(bytes)?.charset ?? charset;
    throw new Error(
      `it cannot be read as ${tried}; save it as UTF-8, or name its encoding in a ResourceBundleMessageSource bean`,
    );
  }
}

/** The messages of a .json or .properties file. Nested JSON objects give codes with dots. */
export function readMessageFile(path: string, bytes: Uint8Array, encoding: string | undefined): Map<string, string> {
  if (path.endsWith('.properties')) return parseProperties(decodeFile(bytes, encoding));
  return flatten(JSON.parse(decodeFile(bytes, undefined)), '', new Map());
}
