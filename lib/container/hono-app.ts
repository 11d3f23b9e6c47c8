import { type Handler, Hono } from 'hono';
import type { Result, Router } from 'hono/router';

/** Puts the first route that it is given, which takes every path, after all the others. */
class CatchAllLast<T> implements Router<T> {
  readonly name = 'CatchAllLast';
  readonly #others: Router<T>;
  #hasOthers = false;
  #last: [T, Record<string, never>] | undefined;
  #alone: Result<T> = [[]];

  constructor(others: Router<T>) {
    this.#others = others;
  }

  add(method: string, path: string, route: T): void {
    this.#hasOthers = this.#last !== undefined;
    if (this.#hasOthers) this.#others.add(method, path, route);
    this.#last ??= [route, {}];
    this.#alone = [[this.#last]];
  }

  match(method: string, path: string): Result<T> {
    if (!this.#hasOthers) return this.#alone;
    const [found, parameters] = this.#others.match(method, path);
    return [[...found, this.#last], parameters] as Result<T>;
  }
}

/**
 * A Hono app that sends every request to the handler. Middleware and routes that are added later run before it, as
 * their author expects. Without any, Hono calls the handler directly and makes no promise.
 */
export function honoAppEndingIn(handler: Handler): Hono {
  const app = new Hono();
  app.router = new CatchAllLast(app.router);
  app.all('*', handler);
  // A parent app copies this list, in its order.
  const { routes } = app;
  Object.defineProperty(routes, 'push', { value: (route: (typeof routes)[number]) => routes.splice(-1, 0, route) });
  return app;
}
