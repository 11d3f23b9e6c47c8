import { encodeUtf8 } from '../../support/bytes.js';
import { byteOrderMarkOf, decoderFor, decodeText, encodingOf, QUERY } from '../charset.js';
import { type Limits, overLimit } from '../limits.js';

export type Parameters = Map<string, string[]>;

const LONE_PERCENT = /%(?![\da-f]{2})/i;
const PERCENT = 0x25;
const PLUS = 0x2b;
const SPACE = 0x20;
const SHORT_PIECE = 64;
const FORM = 'The form';

/** Decodes the name or the value that lies between two places of the text. */
type PieceDecoder = (text: string, start: number, end: number, subject: string) => string;

function indexOrEnd(text: string, character: string, from: number): number {
  const index = text.indexOf(character, from);
  return index < 0 ? text.length : index;
}

function splitPairs(text: string, decode: PieceDecoder, limits: Limits, subject: string): Parameters {
  const parameters: Parameters = new Map();
  let count = 0;
  let equals = -1;
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    end = indexOrEnd(text, '&', start);
    if (end === start) continue;
    if (++count > limits.maxParameters) throw overLimit('The number of parameters', 'maxParameters', limits);
    // One that belongs to a later pair is kept, so that no text is searched twice.
    if (equals < start) equals = indexOrEnd(text, '=', start);
    const name = decode(text, start, Math.min(equals, end), subject);
    const value = equals < end ? decode(text, equals + 1, end, subject) : '';
    const values = parameters.get(name);
    if (values) values.push(value);
    else parameters.set(name, [value]);
  }
  return parameters;
}

function hexDigitOf(byte = 0): number {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  return (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x66 ? (byte | 0x20) - 0x57 : Number.NaN;
}

/** Undoes the escapes, in place. A `%` that starts none stands for itself. */
function unescapeBytes(bytes: Uint8Array): Uint8Array {
  let length = 0;
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index] as number;
    const escaped = byte === PERCENT ? hexDigitOf(bytes[index + 1]) * 16 + hexDigitOf(bytes[index + 2]) : Number.NaN;
    if (escaped >= 0) index += 2;
    bytes[length++] = escaped >= 0 ? escaped : byte === PLUS ? SPACE : byte;
  }
  return bytes.subarray(0, length);
}

function decodeAnyPiece(piece: string, subject: string): string {
  if (!/[%+]/.test(piece)) return piece;
  try {
    if (!LONE_PERCENT.test(piece)) return decodeURIComponent(piece.replaceAll('+', ' '));
  } catch {
    // It is not UTF-8, which the decoder says better.
  }
  return decoderFor('UTF-8', subject)(unescapeBytes(encodeUtf8(piece)));
}

/** Most pieces are short and escape only ASCII, for which a loop is several times quicker than `decodeURIComponent`. */
function decodeUtf8Piece(text: string, start: number, end: number, subject: string): string {
  if (end - start > SHORT_PIECE) return decodeAnyPiece(text.slice(start, end), subject);
  let decoded = '';
  let copied = start;
  for (let index = start; index < end; index++) {
    const code = text.charCodeAt(index);
    if (code !== PLUS && code !== PERCENT) continue;
    const byte =
      code === PLUS ? SPACE : hexDigitOf(text.charCodeAt(index + 1)) * 16 + hexDigitOf(text.charCodeAt(index + 2));
    if (!(byte < 0x80)) return decodeAnyPiece(text.slice(start, end), subject);
    decoded += text.slice(copied, index) + String.fromCharCode(byte);
    if (code === PERCENT) index += 2;
    copied = index + 1;
  }
  return copied === start ? text.slice(start, end) : decoded + text.slice(copied, end);
}

/** Parses a query string, which is UTF-8 whatever the body's charset. */
export function parseQuery(query: string, limits: Limits, subject = QUERY): Parameters {
  return splitPairs(query, decodeUtf8Piece, limits, subject);
}

function fromBinaryText(binary: string): Uint8Array {
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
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
    return parseQuery(decodeText(bytes, undefined, FORM), limits, FORM);
  }
  if (/^utf-16/i.test(charset) && bytes.includes(0)) return parseQuery(decodeText(bytes, charset, FORM), limits, FORM);
  // In GBK or Shift_JIS, one character may be an escape followed by a plain letter, so each piece is decoded whole.
  const decode = decoderFor(charset, FORM);
  const decodePiece: PieceDecoder = (text, start, end) => decode(unescapeBytes(fromBinaryText(text.slice(start, end))));
  return splitPairs(toBinaryText(bytes), decodePiece, limits, FORM);
}
