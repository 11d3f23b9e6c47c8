// How the expression language of JSP converts, compares and prints values.

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&#034;', "'": '&#039;' };
const CHARACTERS: Record<string, string> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  '#034': '"',
  '#039': "'",
  '#39': "'",
};
const MAX_RANGE = 100_000;

/** HTML that a page made, in which values are escaped already. As a value, it is its text before that escaping. */
export class Markup {
  readonly html: string;

  constructor(html: string) {
    this.html = html;
  }

  toString(): string {
    return this.html.replace(/&(amp|lt|gt|quot|#034|#0?39);/g, (_, name: string) => CHARACTERS[name] ?? '');
  }
}

export function isNull(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

function isText(value: unknown): value is string | Markup {
  return typeof value === 'string' || value instanceof Markup;
}

function isNumber(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** Where Java would throw a NullPointerException. */
export function present<T>(value: T | null | undefined): T {
  if (isNull(value)) throw new TypeError('A value is missing');
  return value;
}

/** As Java's toString, but nothing for null. */
export function text(value: unknown): string {
  const inner = (item: unknown) => (isNull(item) ? 'null' : text(item));
  if (Array.isArray(value) || value instanceof Set) return `[${[...value].map(inner).join(', ')}]`;
  if (value instanceof Map) return `{${[...value].map((entry) => entry.map(inner).join('=')).join(', ')}}`;
  if (value instanceof Intl.Locale) return value.baseName.replaceAll('-', '_');
  if (!(value instanceof Date)) return String(value ?? '');
  const [weekday, day, month, year, time] = value.toUTCString().split(/,? /);
  return `${weekday} ${month} ${day} ${time} UTC ${year}`;
}

/** The text of a Java double, which always has a fraction. */
export function decimal(value: number): string {
  const size = Math.abs(value);
  const isPlain = size === 0 || !Number.isFinite(value) || (size >= 1e-3 && size < 1e7);
  const digits = isPlain ? String(value) : value.toExponential().replace(/e\+?/, 'E');
  return digits.replace(/^(-?\d+)(?=E|$)/, '$1.0');
}

export function escapeXml(value: unknown): string {
  return text(value).replace(/[&<>"']/g, (character) => ENTITIES[character] ?? '');
}

/** Markup as it is, and any other value escaped. */
export function html(value: unknown): string {
  return value instanceof Markup ? value.html : escapeXml(value);
}

/** Only true, and the text "true" in any case. */
export function test(value: unknown): boolean {
  if (isText(value)) return String(value).toLowerCase() === 'true';
  if (isNull(value) || typeof value === 'boolean') return value === true;
  throw new TypeError(`A value of the type ${typeof value} is neither true nor false`);
}

/** Null and the empty text are 0. */
export function number(value: unknown): number {
  if (isNumber(value)) return Number(value);
  if (isNull(value)) return 0;
  if (isText(value) && /^(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)?$/i.test(String(value)))
    return Number(String(value));
  throw new TypeError(`A value of the type ${typeof value} is not a number`);
}

/** Both in the type by which they are compared: a number outranks a boolean, and that a text. */
function comparable(a: unknown, b: unknown): [number, number] | [string, string] | undefined {
  if (isNumber(a) || isNumber(b)) return [number(a), number(b)];
  if (typeof a === 'boolean' || typeof b === 'boolean') return [Number(test(a)), Number(test(b))];
  if (isText(a) || isText(b)) return [text(a), text(b)];
  return a instanceof Date && b instanceof Date ? [a.getTime(), b.getTime()] : undefined;
}

export function eq(a: unknown, b: unknown): boolean {
  if (isNull(a) || isNull(b)) return isNull(a) && isNull(b);
  const [left, right] = comparable(a, b) ?? [a, b];
  return left === right;
}

export function lt(a: unknown, b: unknown): boolean {
  if (isNull(a) || isNull(b)) return false;
  const pair = comparable(a, b);
  if (!pair) throw new TypeError('These values have no order');
  return pair[0] < pair[1];
}

export const gt = (a: unknown, b: unknown): boolean => lt(b, a);
export const le = (a: unknown, b: unknown): boolean => eq(a, b) || lt(a, b);
export const ge = (a: unknown, b: unknown): boolean => le(b, a);

/** Lets `map.key` find an entry of a Map. */
export function readable(value: unknown): unknown {
  if (!(value instanceof Map)) return value;
  return new Proxy(value, {
    get(map, key) {
      if (map.has(key)) return readable(map.get(key));
      const member = Reflect.get(map, key);
      return typeof member === 'function' ? member.bind(map) : undefined;
    },
  });
}

/** `holder[key]`: an item of a list, an entry of a map, or a property. */
export function get(holder: unknown, key: unknown): unknown {
  if (isNull(holder) || isNull(key)) return undefined;
  if (Array.isArray(holder)) return readable(holder[number(key)]);
  if (holder instanceof Map) return readable(holder.get(isText(key) ? String(key) : key));
  if (holder instanceof Date && key === 'time') return holder.getTime();
  const value = text(key) in Object.prototype ? undefined : (holder as Record<string, unknown>)[text(key)];
  return typeof value === 'function' ? undefined : readable(value);
}

/** What a loop goes over. A Map or a plain object gives entries, with `key` and `value`. */
export function list(items: unknown): unknown[] {
  if (isNull(items)) return [];
  if (isText(items)) return String(items).split(',').filter(Boolean);
  const entry = ([key, value]: [unknown, unknown]) => ({ key, value: readable(value) });
  if (items instanceof Map) return [...items].map(entry);
  return Symbol.iterator in Object(items)
    ? Array.from(items as Iterable<unknown>, readable)
    : Object.entries(items).map(entry);
}

export function size(value: unknown): number {
  return isText(value) ? String(value).length : list(value).length;
}

export function empty(value: unknown): boolean {
  const isPlain = !isNull(value) && [Object.prototype, null].includes(Object.getPrototypeOf(value));
  const hasSize = isPlain || isText(value) || Array.isArray(value) || value instanceof Map || value instanceof Set;
  return hasSize ? size(value) === 0 : isNull(value);
}

/** Java's `contains`, of a text or of a collection. */
export function contains(whole: unknown, part: unknown): boolean {
  return isText(whole) ? String(whole).includes(text(part)) : list(whole).includes(part);
}

export function range(begin: number, end: number): number[] {
  if (end - begin > MAX_RANGE) throw new RangeError(`A page may count through ${MAX_RANGE} numbers at most`);
  return Array.from({ length: Math.max(end - begin + 1, 0) }, (_, index) => begin + index);
}

/** The rounds of `<c:forEach>`: each item, with its status. */
export function loop(options: {
  items?: unknown;
  begin?: unknown;
  end?: unknown;
  step?: unknown;
}): [unknown, object][] {
  const [begin, end, step] = (['begin', 'end', 'step'] as const).map((name) =>
    name in options ? Math.trunc(number(options[name])) : undefined,
  );
  const first = begin ?? 0;
  if (first < 0 || (step ?? 1) < 1) throw new RangeError('A loop begins at 0 or above, and has a step of 1 or more');
  const items =
    'items' in options ? list(options.items).slice(first, Math.max((end ?? Infinity) + 1, 0)) : range(first, end ?? -1);
  const rounds = [...items.entries()].filter(([offset]) => offset % (step ?? 1) === 0);
  return rounds.map(([offset, current], round) => {
    const place = { index: first + offset, count: round + 1, first: round === 0, last: round === rounds.length - 1 };
    return [current, { ...place, current, begin, end, step }];
  });
}

/** The pieces between any of the delimiters' characters. Empty ones are left out. */
export function tokens(value: unknown, delimiters: unknown): string[] {
  const pieces = [''];
  for (const character of text(value)) {
    if (text(delimiters).includes(character)) pieces.push('');
    else pieces[pieces.length - 1] += character;
  }
  return pieces.filter(Boolean);
}

/** Sets an entry of a map, or a property. */
export function put(holder: unknown, key: unknown, value: unknown): void {
  if (holder instanceof Map) Reflect.get(holder, 'set')(key, value);
  else
    Object.defineProperty(present(holder), text(key), { value, enumerable: true, writable: true, configurable: true });
}

/** For a page that asks for a value with no escaping. */
export function raw(value: unknown): string {
  return value instanceof Markup ? value.html : text(value);
}
