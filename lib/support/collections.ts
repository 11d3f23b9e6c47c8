// Start-up and requests share these two, so they have no array literals. V8 notes that a literal's arrays lived long,
// as those of a large app's routes do, and from then on makes them all in the old generation.

function listOf<T>(...items: T[]): T[] {
  return items;
}

export function toArray<T>(value: T | readonly T[] | undefined | null): T[] {
  if (value === undefined || value === null) return listOf();
  return Array.isArray(value) ? Array.from(value) : listOf(value as T);
}

/** One list after the other. Most often one is empty, and then nothing is made. */
export function joined<T>(first: readonly T[], second: readonly T[]): readonly T[] {
  if (first.length === 0) return second;
  return second.length === 0 ? first : first.concat(second);
}

export function appendTo<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, listOf(value));
}

/** The members of each object, over those of the ones before it. */
export function merged(first: object, second: object | undefined, third?: object): Record<string, unknown> {
  // A literal that starts with a spread is a clone, and V8 adds to a clone ten times as slowly.
  return { __proto__: Object.prototype, ...first, ...second, ...third };
}

/** The place of whatever states no order: after everything that does. */
export const UNORDERED = 0x7fffffff;

export function byOrder(first: { order: number }, second: { order: number }): number {
  return first.order - second.order;
}

const MEMO_SIZE = 200;
const MAX_MEMO_KEY_LENGTH = 512;

/** Remembers the answers of a pure function of text that clients send, unless that is long. It starts afresh when full. */
export function memoize<T>(compute: (text: string) => T): (text: string) => T {
  const entries = new Map<string, { readonly text: string; readonly answer: T }>();
  // To compare a new string is quicker than to hash it, and most are the same as the one before.
  let latest: ReturnType<typeof entries.get>;
  const remember = (text: string) => {
    // A slice of a string keeps the whole alive, and the whole may be a request's body.
    const own = text.split('').join('');
    const entry = { text: own, answer: compute(own) };
    if (entries.size >= MEMO_SIZE) entries.clear();
    entries.set(own, entry);
    return entry;
  };
  return (text) => {
    if (text.length > MAX_MEMO_KEY_LENGTH) return compute(text);
    if (latest?.text !== text) latest = entries.get(text) ?? remember(text);
    return latest.answer;
  };
}
