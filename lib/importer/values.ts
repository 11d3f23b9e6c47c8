import { Untranslatable } from './report.js';

/** Whether the text still holds a `${placeholder}` or a `#{SpEL}` expression. */
export function isUnresolved(text: string): boolean {
  return /[$#]\{/.test(text);
}

export function resolved(text: string): string {
  if (isUnresolved(text)) throw new Untranslatable(`the value of "${text}" is not known`);
  return text;
}

export function required(text: string | undefined, name: string): string {
  if (!text) throw new Untranslatable(`it has no ${name}`);
  return resolved(text);
}

/** A whole number, or a product of them such as `#{10 * 1024 * 1024}`. */
export function toInteger(text: string): number {
  const factors = (/^#\{(.*)\}$/s.exec(text)?.[1]?.split('*') ?? [text]).map((factor) =>
    factor.trim().replace(/L$/, ''),
  );
  const value = factors.reduce(
    (product, factor) => product * (/^[+-]?\d+$/.test(factor) ? Number(factor) : Number.NaN),
    1,
  );
  if (Number.isFinite(value)) return value;
  throw new Untranslatable(`"${resolved(text)}" is not a whole number`);
}

export function toBoolean(text: string): boolean {
  if (/^(?:true|yes|on|1)$/i.test(text)) return true;
  if (/^(?:false|no|off|0)$/i.test(text)) return false;
  throw new Untranslatable(`"${resolved(text)}" is neither true nor false`);
}

export function toStatus(text: string, lowest = 200): number {
  const status = toInteger(text);
  if (status >= lowest && status <= 599) return status;
  throw new Untranslatable(`${status} is not a status from ${lowest} to 599`);
}

export function splitList(text: string | undefined, separators = /,/): string[] {
  return (text ?? '')
    .split(separators)
    .map((item) => item.trim())
    .filter(Boolean);
}
