import { byteOrderMarkOf, decodeText } from '../http/charset.js';
import { isPlainObject } from '../support/classes.js';
import { parseProperties } from './properties.js';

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
  if (/\.properties$/i.test(path))
    return parseProperties(decodeFile(bytes, encoding, ', or name its encoding in a ResourceBundleMessageSource bean'));
  return flatten(JSON.parse(decodeFile(bytes, undefined)), '', new Map());
}

export function readPropertiesFile(bytes: Uint8Array): Map<string, string> {
  return parseProperties(decodeFile(bytes, undefined));
}
