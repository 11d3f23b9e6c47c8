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

/** Whether it is a proxy, such as a mock or an RPC stub, that has a member of any name, so that names tell nothing. */
export function answersEveryName(value: object): boolean {
  try {
    return Reflect.get(value, 'hono-webmvc has no such member') !== undefined;
  } catch {
    return true;
  }
}

/** Undefined for a value that is no object, and for a proxy that would make up an answer. */
export function classOf(value: unknown): Class | undefined {
  const isObject = typeof value === 'object' && value !== null;
  return isObject && !answersEveryName(value) ? (value.constructor as Class | undefined) : undefined;
}
