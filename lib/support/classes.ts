/** A class, abstract or not, whose instances are `T`. */
export type Class<T = object> = abstract new (...args: never[]) => T;

/** The class and its superclasses, nearest first. */
export function lineage(type: unknown): Class[] {
  const found: Class[] = [];
  for (let next = type; typeof next === 'function' && next.prototype; next = Object.getPrototypeOf(next)) {
    found.push(next as Class);
  }
  return found;
}

/** The entry for the value's own class, else for its nearest superclass that has one. */
export function nearestByClass<V>(entries: ReadonlyMap<Class, V>, value: object): V | undefined {
  const type = lineage(value.constructor).find((candidate) => entries.has(candidate));
  return type && entries.get(type);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}
