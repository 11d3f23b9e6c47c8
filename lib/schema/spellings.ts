// Other spellings of a number or a date that can only mean one thing.

const MAX_LENGTH = 64;
const OTHER_SIGN = /[\uff01-\uff5e\u2212]|\p{Nd}/u;
const DIGIT = /\p{Nd}/u;
/** A `+` that is not escaped in a URL arrives as a space: before an offset, or in an exponent. */
const LOST_PLUS = /(?<=\d:\d\d(?:\.\d{1,9})?) (?=\d\d:?\d\d$)|(?<=\de) (?=\d+$)/i;

function toAscii(sign: string): string {
  const code = sign.codePointAt(0) as number;
  if (sign === '\u2212') return '-';
  if (code >= 0xff01 && code <= 0xff5e) return String.fromCharCode(code - 0xfee0);
  // Unicode has the digits of each script in a row, from 0 to 9.
  let first = code;
  while (DIGIT.test(String.fromCodePoint(first - 1))) first--;
  return String((code - first) % 10);
}

/** By code point. Unicode has some hundreds of digits. */
const known = /* @__PURE__ */ new Map<number, string>();

function asciiFor(sign: string): string | undefined {
  const code = sign.codePointAt(0) as number;
  if (code < 0x80) return sign;
  if (!known.has(code) && OTHER_SIGN.test(sign)) known.set(code, toAscii(sign));
  return known.get(code);
}

/** Gives `12` for the digits of any script, such as `１２` or `١٢`, and puts back a lost plus. */
export function usualSpelling(text: string): string {
  if (text.length > MAX_LENGTH || !/[^!-~]/.test(text)) return text;
  let ascii = '';
  for (const sign of text) ascii += asciiFor(sign) ?? sign;
  return ascii.includes(' ') ? ascii.replace(LOST_PLUS, '+') : ascii;
}
