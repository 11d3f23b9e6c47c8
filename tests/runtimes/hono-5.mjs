// Preloaded on Node 24: every import of Hono, from any file or package, resolves to this folder's copy.
import { registerHooks } from 'node:module';

const OWN_COPY = new URL('node_modules/hono/', import.meta.url).href;

registerHooks({
  resolve(specifier, context, next) {
    const isHono = /^hono(\/|$)/.test(specifier);
    return next(specifier, isHono ? { ...context, parentURL: import.meta.url } : context);
  },
  load(url, context, next) {
    if (url.includes('/node_modules/hono/') && !url.startsWith(OWN_COPY)) throw new Error(`Hono 4 was loaded: ${url}`);
    return next(url, context);
  },
});
