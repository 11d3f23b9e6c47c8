import type { Deployment } from '../../container/deployment.js';
import type { ServletHolder } from '../../container/servlet-holder.js';
import { accessTo } from '../../openapi/security.js';
import type { GuardedRoute } from '../../servlet/route-access.js';
import type { Guard } from '../../servlet/servlet-api.js';
import { appendTo } from '../../support/collections.js';

const USUAL_METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

/** A controller's method. The app may come from another copy of this package, so it is not known by its class. */
export function asAnnotated(handler: unknown): GuardedRoute['handler'] {
  return typeof Object(handler).getAnnotation === 'function' ? (handler as GuardedRoute['handler']) : undefined;
}

/** What the guards ask of a route, in words. Undefined if none of them says. */
export function summaryOf(route: GuardedRoute, guards: readonly Guard[]): string | undefined {
  const asked = accessTo(route, guards);
  return asked.length > 0 ? asked.map(({ summary }) => summary).join(', ') : undefined;
}

/** One text if all the cases agree, else each text after the cases that it holds for. */
function byCase(cases: readonly string[], describe: (item: string) => string | undefined): string | undefined {
  const groups = new Map<string | undefined, string[]>();
  for (const item of cases) appendTo(groups, describe(item), item);
  if (groups.size <= 1) return [...groups.keys()][0];
  return [...groups].map(([text, items]) => `${items.join(',')}: ${text}`).join('; ');
}

function patternAccess(path: string, methods: readonly string[], handler: unknown, guards: readonly Guard[]) {
  return byCase(methods.length > 0 ? methods : USUAL_METHODS, (method) =>
    summaryOf({ method, path, isPattern: true, handler: asAnnotated(handler) }, guards),
  );
}

/** @param path a pattern within the servlet's mapping */
export function routeAccess(
  {
    path,
    methods,
    handler,
  }: { readonly path: string; readonly methods: readonly string[]; readonly handler?: unknown },
  { options }: ServletHolder,
  { guards }: Deployment,
): string | undefined {
  const prefixes = new Set(options?.patterns.map(({ kind, text }) => (kind === 'prefix' ? text : '')));
  const paths = [...prefixes].map((prefix) => prefix + path);
  return byCase(paths, (whole) => patternAccess(whole, methods, handler, guards));
}

/** For all that a servlet is mapped to. */
export function servletAccess({ options }: ServletHolder, { guards }: Deployment): string | undefined {
  const paths = (options?.patterns ?? []).map(({ kind, text }) => {
    if (kind === 'prefix') return `${text}/**`;
    return kind === 'exact' ? text || '/' : '/**';
  });
  return byCase([...new Set(paths)], (path) => patternAccess(path, [], undefined, guards));
}
