import { byteOrderMarkOf, decodeText } from '../http/charset.js';
import { isPlainObject } from '../support/classes.js';
import { parseLocale } from './locales.js';
import { parseProperties } from './properties.js';

/** A region after `_` is in upper case, as Java writes it, or `sms_fr` would be Skolt Sami in France. */
const TAG = /^([a-z]{2,3})(?:[_-][A-Za-z]{4})?(?:_[A-Z]{2}|-[A-Za-z]{2}|[_-]\d{3})?$/;
const LOOSE_TAG = /^([a-z]{2})_[a-z]{2}$/;

/** Words such as `app`, `msg` and `nav` have the form of a language too, but have no plural rules under that code. */
function toLocale(text: string): Intl.Locale | undefined {
  const [, language] = TAG.exec(text) ?? LOOSE_TAG.exec(text) ?? [];
  const locale = language ? parseLocale(text) : undefined;
  if (!locale || (language?.length === 3 && locale.language !== language)) return undefined;
  if (
    locale.script &&
    locale.script !== new Intl.Locale(locale.language).maximize().script &&
    !/^(Han[st]|Latn|Cyrl|Arab)$/.test(locale.script)
  )
    return undefined;
  return Intl.PluralRules.supportedLocalesOf(locale.language).length > 0 ? locale : undefined;
}

/** The locale of `messages_zh_CN.properties`, `zh-CN.json` or `zh-CN/forms.json`; empty for the fallback files. */
export function localeOfFile(path: string): string {
  const [name = '', ...folders] = path
    .replace(/\.\w+$/, '')
    .split('/')
    .reverse();
  const endings = [name, ...[...name.matchAll(/[_.]/g)].map(({ index }) => name.slice(index + 1))];
  const [byName, byFolder] = [endings, folders].map((texts) => texts.map(toLocale).find(Boolean));
  if (byName && byFolder && byName.language !== byFolder.language) {
    throw new Error(`its name says ${byName}, but its folder says ${byFolder}`);
  }
  return (byName ?? byFolder)?.baseName ?? '';
}

function flatten(value: unknown, code: string, into: Map<string, string>): Map<string, string> {
  if (typeof value === 'string' && code) return into.set(code, value);
  if (!isPlainObject(value)) throw new Error(`${code || 'its content'} is neither a message nor an object of messages`);
  for (const [key, member] of Object.entries(value)) flatten(member, code ? `${code}.${key}` : key, into);
  return into;
}

function decodeFile(bytes: Uint8Array, encoding: string | undefined, otherFix = ''): string {
  const isWide = bytes.subarray(0, 2).includes(0) && !byteOrderMarkOf(bytes);
  const charset = isWide ? 'UTF-16' : (encoding ?? 'UTF-8');
  try {
    return decodeText(bytes, charset);
  } catch {
    const tried = byteOrderMarkOf(bytes)?.charset ?? charset;
    throw new Error(`it cannot be read as ${tried}; save it as UTF-8${otherFix}`);
  }
}

/** The messages of a .json or .properties file. Nested JSON objects give codes with dots. */
export function readMessageFile(path: string, bytes: Uint8Array, encoding: string | undefined): Map<string, string> {
  if (path.endsWith('.properties'))
    return parseProperties(decodeFile(bytes, encoding, ', or name its encoding in a ResourceBundleMessageSource bean'));
  return flatten(JSON.parse(decodeFile(bytes, undefined)), '', new Map());
}
