// Other spellings of a number or a date that can only mean one thing.

const MAX_LENGTH = 64;
const OTHER_SIGN = /[\uff01-\uff5e\u2212]|(?!\d)\p{Nd}/gu;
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

const known = /* @__PURE__ */ new Map<string, string>();

/** Gives `12` for the digits of any script, such as `１２` or `١٢`, and puts back a lost plus. */
export function usualSpelling(text: string): string {
  if (text.length > MAX_LENGTH || !/[^!-~]/.test(text)) return text;
  const ascii = text.replace(OTHER_SIGN, (sign) => known.get(sign) ?? known.set(sign, toAscii(sign)).get(sign) ?? sign);
  return ascii.replace(LOST_PLUS, '+');
}
