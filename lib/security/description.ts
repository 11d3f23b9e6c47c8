import type { GuardedRoute, RouteAccess, SecurityScheme } from 'hono-webmvc';
import { decoratorsOf } from './method-security.js';
import type { Requirement } from './rules.js';
import type { Authenticator } from './visitor.js';

/** Each is named for its kind, such as `basic`, `bearer` or `cookie`. */
function schemesOf(authenticators: readonly Authenticator[]): Record<string, SecurityScheme> {
  const distinct = new Map(authenticators.map(({ scheme }) => [JSON.stringify(scheme), scheme]));
  const schemes: Record<string, SecurityScheme> = {};
  for (const scheme of distinct.values()) {
    const kind = String(scheme.scheme ?? scheme.in ?? scheme.type).toLowerCase();
    let name = kind;
    for (let count = 2; name in schemes; count++) name = `${kind}${count}`;
    schemes[name] = scheme;
  }
  return schemes;
}

/** @param requirements each one that some path of the route meets, the last for all the rest */
export function describeAccess(
  route: GuardedRoute,
  requirements: readonly Requirement[],
  authenticators: readonly Authenticator[],
): RouteAccess {
  const { roles, hasCheck } = decoratorsOf(route);
  const summaries = [...new Set(requirements.map(({ summary }) => summary).reverse())].reverse();
  const byRules = summaries.map((summary, index) =>
    route.isPattern && index < summaries.length - 1 ? `${summary} (some paths)` : summary,
  );
  const byDecorators = [...(roles ? [`@Secured(${roles.join(', ')})`] : []), ...(hasCheck ? ['@PreAuthorize'] : [])];
  const isOpen = byDecorators.length === 0 && requirements.every(({ anonymous }) => anonymous === 'always');
  return {
    summary: [...byRules, ...byDecorators].join(', '),
    schemes: isOpen ? {} : schemesOf(authenticators),
    admitsAnonymous: !roles && requirements.some(({ anonymous }) => anonymous !== 'never'),
  };
}
