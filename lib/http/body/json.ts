import { toError } from '../../support/errors.js';
import { decodeText } from '../charset.js';
import { HttpMessageNotReadableException } from '../errors.js';
import { type Limits, overLimit } from '../limits.js';

export type JsonReplacer = (this: Record<string, unknown>, key: string, value: unknown) => unknown;

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
/** The bit that tells `{` and `}` from `[` and `]`. */
const CURLY = 0x20;
const OPENING = 0x7b;
const CLOSING = 0x7d;

function isTooDeep(text: string, maxDepth: number): boolean {
  let depth = 0;
  let quoted = false;
  for (let index = 0; index < text.length; index++) {
    const character = text.charCodeAt(index);
    if (character === QUOTE) quoted = !quoted;
    else if (quoted) index += character === BACKSLASH ? 1 : 0;
    else if ((character | CURLY) === CLOSING) depth--;
    else if ((character | CURLY) === OPENING && ++depth > maxDepth) return true;
  }
  return false;
}

/** JSON starts with ASCII, so zero bytes at its start give away UTF-16 and UTF-32 that have no byte order mark. */
function wideCharsetOf(bytes: Uint8Array): string | undefined {
  if (bytes[0] !== 0 && bytes[1] !== 0) return undefined;
  return bytes[1] === 0 && bytes[2] === 0 ? 'UTF-32' : 'UTF-16';
}

function parseText(text: string, limits: Limits, line?: number): unknown {
  if (text.length > limits.maxJsonDepth && isTooDeep(text, limits.maxJsonDepth)) {
    throw overLimit('The nesting of the JSON', 'maxJsonDepth', limits);
  }
  try {
    return JSON.parse(text);
  } catch (cause) {
    const subject = line === undefined ? 'The body' : `Line ${line} of the body`;
    throw new HttpMessageNotReadableException(`${subject} is not valid JSON: ${toError(cause).message}`, { cause });
  }
}

export function parseJson(bytes: Uint8Array, charset: string | undefined, limits: Limits): unknown {
  return parseText(decodeText(bytes, wideCharsetOf(bytes) ?? charset), limits);
}

/** Parses NDJSON: a value on each line that is not blank. */
export function parseJsonLines(bytes: Uint8Array, charset: string | undefined, limits: Limits): unknown[] {
  const text = decodeText(bytes, wideCharsetOf(bytes) ?? charset);
  const values: unknown[] = [];
  for (let start = 0, number = 1; start < text.length; number++) {
    const end = text.indexOf('\n', start);
    const line = end < 0 ? text.slice(start) : text.slice(start, end);
    start += line.length + 1;
    if (line.trim()) values.push(parseText(line, limits, number));
  }
  return values;
}

function toJsonValue(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Set) return [...value];
  return value instanceof Map ? Object.fromEntries(value) : value;
}

/** Undefined if the value may hold a bigint, on which `JSON.stringify` throws, or a Set or Map, which it writes as {}. */
function stringifyPlain(value: unknown): string | undefined {
  try {
    const text = JSON.stringify(value);
    return text.includes('{}') ? undefined : text;
  } catch {
    return undefined;
  }
}

/** Like `JSON.stringify`, but a Set is a list, a Map an object, and a bigint a string, which no client will round. */
export function stringifyJson(value: unknown, replacer?: JsonReplacer): string {
  // A replacer slows every value down, so ours is only used where it may be needed.
  const plain = replacer ? undefined : stringifyPlain(value);
  if (plain !== undefined) return plain;
  const text = JSON.stringify(value, function (this: Record<string, unknown>, key, member) {
    return toJsonValue(replacer ? replacer.call(this, key, member) : member);
  });
  return text ?? 'null';
}
