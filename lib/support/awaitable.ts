// Control flow over steps that may or may not be asynchronous. None of it creates a promise unless a step does.

/** A value, or a promise of one. */
export type Awaitable<T> = T | Promise<T>;

/** A function may be one too, as the result of an RPC call on Workers is. */
export function isPromise<T>(value: Awaitable<T>): value is Promise<T> {
  const canHaveMembers = typeof value === 'object' ? value !== null : typeof value === 'function';
  return canHaveMembers && typeof (value as Promise<T>).then === 'function';
}

export function andThen<T, R>(value: Awaitable<T>, next: (value: T) => Awaitable<R>): Awaitable<R> {
  return isPromise(value) ? Promise.resolve(value).then(next) : next(value);
}

export function attempt<T>(work: () => Awaitable<T>, recover: (error: unknown) => Awaitable<T>): Awaitable<T> {
  try {
    const result = work();
    return isPromise(result) ? Promise.resolve(result).catch(recover) : result;
  } catch (error) {
    return recover(error);
  }
}

/** Tries the items one after another, until a step gives something other than undefined or null. */
export function firstOf<T, R>(
  items: readonly T[],
  step: (item: T) => Awaitable<R | undefined | null>,
  from = 0,
): Awaitable<R | undefined> {
  for (let index = from; index < items.length; index++) {
    const result = step(items[index] as T);
    if (isPromise(result)) return Promise.resolve(result).then((found) => found ?? firstOf(items, step, index + 1));
    if (result !== undefined && result !== null) return result;
  }
  return undefined;
}

/** Maps the items one after another; a step starts only when the one before it has settled. */
export function mapInOrder<T, R>(
  items: readonly T[],
  step: (item: T) => Awaitable<R>,
  results: R[] = [],
): Awaitable<R[]> {
  while (results.length < items.length) {
    const result = step(items[results.length] as T);
    if (isPromise(result)) {
      return Promise.resolve(result).then((value) => {
        results.push(value);
        return mapInOrder(items, step, results);
      });
    }
    results.push(result);
  }
  return results;
}

export function ignore(): void {}

/** Runs work within some surroundings, such as those of an AsyncLocalStorage. */
export type Surroundings = <T>(work: () => T) => T;
