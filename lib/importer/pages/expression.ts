import { literal, operand } from '../output/code.js';
import { escaped, type Part, unescaped } from './eta.js';

/** JavaScript for an expression of a page. Only `any` may be null; `double` is a number that prints with a fraction. */
export interface Expression {
  readonly code: string;
  readonly type: 'text' | 'boolean' | 'number' | 'double' | 'markup' | 'any';
  /** Its text, if that is written out. */
  readonly constant?: string;
}

export const anyValue = (code: string): Expression => ({ code, type: 'any' });
export const textValue = (text: string): Expression => ({ code: literal(text), type: 'text', constant: text });

export function asText({ code, type }: Expression): string {
  return type === 'text' ? code : `el.${type === 'double' ? 'decimal' : 'text'}(${code})`;
}

export function asNumber({ code, type, constant }: Expression): string {
  if (/^(?:0|[1-9]\d{0,8})$/.test(constant ?? '')) return String(constant);
  return type === 'number' || type === 'double' ? code : `el.number(${code})`;
}

/** @param runtime whose rule tells what is true */
export function asCondition({ code, type }: Expression, runtime: 'el' | 'th' = 'el'): string {
  return type === 'boolean' ? code : `${runtime}.test(${code})`;
}

/** One expression as it is, and several as their texts joined. */
export function joined(pieces: readonly Expression[]): Expression {
  const [first = textValue(''), second] = pieces;
  return second ? { code: pieces.map((piece) => operand(asText(piece))).join(' + '), type: 'text' } : first;
}

/** Prints the value, escaped unless a page made it as HTML. */
export function printed(value: Expression): Part[] {
  if (value.type === 'markup') return unescaped(`el.html(${value.code})`);
  return escaped(value.type === 'any' || value.type === 'double' ? asText(value) : value.code);
}
