import { Hono } from 'hono';
import type { Application } from '../container/application.js';
import { applicationOf } from '../container/application-mark.js';
import { isDirectFetch } from '../container/direct-fetch.js';

export type SoleApplicationFinder = (method: string, rawPath: string) => Application | undefined;

/** Whether it is a Hono app that nothing has wrapped, and that routes by the plain path. Its `fetch` is its own copy. */
function isPlainHono(app: object): app is Hono {
  const plain = new Hono();
  if (!(app instanceof Hono) || app.getPath !== plain.getPath) return false;
  return isDirectFetch(app.fetch) || String(app.fetch) === String(plain.fetch);
}

/**
 * Finds the application that would be the first, and so the only, handler of a request, by asking the app's own router.
 * Undefined if that cannot be told.
 */
export function soleApplicationFinder(app: object): SoleApplicationFinder | undefined {
  if (!isPlainHono(app)) return undefined;
  const { fetch } = app;
  const own = applicationOf(app);
  return (method, rawPath) => {
    if (app.fetch !== fetch) return undefined;
    if (own && app.routes.length === 1) return own;
    // Hono routes by a decoded path.
    if (rawPath.includes('%')) return undefined;
    const [handler, route] = app.router.match(method, rawPath)[0][0]?.[0] ?? [];
    return handler && route?.path === '/*' ? applicationOf(handler) : undefined;
  };
}
