import { toError } from '../../support/errors.js';
import { decodeText } from '../charset.js';
import { HttpMessageNotReadableException } from '../errors.js';
import { type Limits, overLimit } from '../limits.js';

export type JsonReplacer = (this: Record<string, unknown>, key: string, value: unknown) => unknown;

function isTooDeep(text: string, maxDepth: number): boolean {
  let depth = 0;
  let quoted = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') quoted = !quoted;
    else if (quoted) index += character === '\\' ? 1 : 0;
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > maxDepth) return true;
  }
  return false;
}

/** JSON starts with ASCII, so zero bytes at its start give away UTF-16 and UTF-32 that have no byte order mark. */
function wideCharsetOf(bytes: Uint8Array): string | undefined {
  if (bytes[0] !== 0 && bytes[1] !== 0) return undefined;
  return bytes[1] === 0 && bytes[2] === 0 ? 'UTF-32' : 'UTF-16';
}

export function parseJson(bytes: Uint8Array, charset: string | undefined, limits: Limits): unknown {
  const text = decodeText(bytes, wideCharsetOf(bytes) ?? charset);
  if (text.length > limits.maxJsonDepth && isTooDeep(text, limits.maxJsonDepth)) {
    throw overLimit('The nesting of the JSON', 'maxJsonDepth', limits);
  }
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new HttpMessageNotReadableException(`The body is not valid JSON: ${toError(cause).message}`, { cause });
  }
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
