import { type Awaitable, StartupError } from 'hono-webmvc';

export function isPromise<T>(value: Awaitable<T>): value is Promise<T> {
  return typeof (value as Promise<T> | undefined)?.then === 'function';
}

/** Makes no promise unless the value is one. */
export function andThen<T, R>(value: Awaitable<T>, next: (value: T) => Awaitable<R>): Awaitable<R> {
  return isPromise(value) ? Promise.resolve(value).then(next) : next(value);
}

export function attempt<T>(work: () => Awaitable<T>, recover: (error: unknown) => T): Awaitable<T> {
  try {
    const result = work();
    return isPromise(result) ? Promise.resolve(result).catch(recover) : result;
  } catch (error) {
    return recover(error);
  }
}

export function listOf<T>(given: T | readonly T[]): readonly T[] {
  return Array.isArray(given) ? given : [given as T];
}

/** Sets an entry, at the cost of all the others if the map is full. */
export function keep<K, V>(cache: Map<K, V>, key: K, value: V): V {
  if (cache.size >= 10_000) cache.clear();
  cache.set(key, value);
  return value;
}

export function misconfigured(message: string): StartupError {
  return new StartupError('MVC_INVALID_CONFIGURATION', message);
}

/** A misspelt option must not leave something open. */
export function checkOptions(owner: string, options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) throw misconfigured(`${owner} has no option "${unknown}". Use ${known.join(', ')}.`);
}
