import { appendTo } from '../../support/collections.js';
import { byteOrderMarkOf, decoderFor, decodeText, encodingOf, QUERY } from '../charset.js';
import { type Limits, overLimit } from '../limits.js';

export type Parameters = Map<string, string[]>;

const ESCAPES = /(?:%[\da-f]{2})+/gi;

function splitPairs(text: string, decode: (piece: string) => string, limits: Limits): Parameters {
  const parameters: Parameters = new Map();
  let count = 0;
  for (let start = 0; start < text.length; ) {
    const ampersand = text.indexOf('&', start);
    const pair = ampersand < 0 ? text.slice(start) : text.slice(start, ampersand);
    start += pair.length + 1;
    if (!pair) continue;
    if (++count > limits.maxParameters) throw overLimit('The number of parameters', 'maxParameters', limits);
    const equals = pair.indexOf('=');
    if (equals < 0) appendTo(parameters, decode(pair), '');
    else appendTo(parameters, decode(pair.slice(0, equals)), decode(pair.slice(equals + 1)));
  }
  return parameters;
}

/** Takes text that holds one byte in each character. A `%` that starts no escape stands for itself. */
function unescapeBytes(binary: string): Uint8Array {
  const plain = binary.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return Uint8Array.from(plain, (character) => character.charCodeAt(0));
}

function decodeUtf8Piece(piece: string, subject: string): string {
  const spaced = piece.includes('+') ? piece.replaceAll('+', ' ') : piece;
  if (!spaced.includes('%')) return spaced;
  try {
    return decodeURIComponent(spaced);
  } catch {
    const decode = decoderFor('UTF-8', subject);
    return spaced.replace(ESCAPES, (escapes) => decode(unescapeBytes(escapes)));
  }
}

/** Parses a query string, which is UTF-8 whatever the body's charset. */
export function parseQuery(query: string, limits: Limits, subject = QUERY): Parameters {
  return splitPairs(query, (piece) => decodeUtf8Piece(piece, subject), limits);
}

export function toBinaryText(bytes: Uint8Array): string {
  let binary = '';
  for (let start = 0; start < bytes.length; start += 8192) {
    binary += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + 8192));
  }
  return binary;
}

/** Parses an `application/x-www-form-urlencoded` body. */
export function parseForm(bytes: Uint8Array, charset: string | undefined, limits: Limits): Parameters {
  if (charset === undefined || charset === 'UTF-8' || encodingOf(charset) === 'utf-8' || byteOrderMarkOf(bytes)) {
    return parseQuery(decodeText(bytes, undefined, 'The form'), limits, 'The form');
  }
  if (/^utf-16/i.test(charset) && bytes.includes(0))
    return parseQuery(decodeText(bytes, charset, 'The form'), limits, 'The form');
  // In GBK or Shift_JIS, one character may be an escape followed by a plain letter, so each piece is decoded whole.
  const decode = decoderFor(charset, 'The form');
  return splitPairs(toBinaryText(bytes), (piece) => decode(unescapeBytes(piece.replaceAll('+', ' '))), limits);
}
