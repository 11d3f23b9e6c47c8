import { toError } from '../support/errors.js';
import { decodeText } from './charset.js';
import { HttpMessageNotReadableException } from './errors.js';
import { type Limits, overLimit } from './limits.js';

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

/** Like `JSON.stringify`, but writes a bigint as a string, which no client will round. */
export function stringifyJson(value: unknown, replacer?: JsonReplacer): string {
  if (!replacer) {
    try {
      return JSON.stringify(value) ?? 'null';
    } catch {
      // A replacer slows every value down, so one is only used once a bigint has been met.
    }
  }
  const text = JSON.stringify(value, function (this: Record<string, unknown>, key, member) {
    const replaced: unknown = replacer ? replacer.call(this, key, member) : member;
    return typeof replaced === 'bigint' ? String(replaced) : replaced;
  });
  return text ?? 'null';
}
