import { AsyncLocalStorage } from 'node:async_hooks';
import { currentRequest, type WebRequest } from 'hono-webmvc';
import { type Principal, toPrincipal } from './principal.js';

/** Who stands in for the request's principal. */
export interface StandIn {
  readonly principal: Principal | undefined;
  /** The request that it began in. */
  readonly request: WebRequest | undefined;
}

let storage: AsyncLocalStorage<StandIn> | undefined;

export function currentStandIn(): StandIn | undefined {
  return storage?.getStore();
}

export function standingIn<T>(principal: Principal | undefined, work: () => T): T {
  storage ??= new AsyncLocalStorage();
  return storage.run({ principal, request: currentRequest() }, work);
}

/**
 * Runs work for which `@Secured` and `@PreAuthorize` see this principal: a scheduled job, a script, a test.
 * @example
 * await runAs({ name: 'cron', roles: ['ADMIN'] }, () => app.getBean(Reports).purge())
 */
export function runAs<T, P extends Principal>(principal: P, work: () => T): T {
  return standingIn(toPrincipal(principal, 'The caller of runAs'), work);
}
