import type { WebResponse } from '../exchange/web-response.js';
import type { Coverage, PathPattern } from '../http/path/path-pattern.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { Awaitable } from '../support/awaitable.js';
import type { ModelAndView } from '../view/model-and-view.js';

/**
 * Code that runs before and after handlers. Interceptors enter in order, and unwind in reverse. Each hook may be async.
 * @example
 * const noStore: HandlerInterceptor = {
 *   postHandle: (_request, response) => response.setHeader('cache-control', 'no-store'),
 * };
 */
export interface HandlerInterceptor {
  /** True goes on. False or a `Response` ends the request, and only the interceptors before this one complete. */
  preHandle?(request: WebRequest, response: WebResponse, handler: unknown): Awaitable<boolean | Response>;
  /** After a handler that did not throw, and before the view. A handler that wrote the body has no `modelAndView`. */
  postHandle?(
    request: WebRequest,
    response: WebResponse,
    handler: unknown,
    modelAndView: ModelAndView | undefined,
  ): Awaitable<unknown>;
  /**
   * After the view, or after the end of a stream, on every path once `preHandle` has admitted the request. It gets
   * the error that no resolver handled, if any. What it throws is logged.
   */
  afterCompletion?(
    request: WebRequest,
    response: WebResponse,
    handler: unknown,
    error: Error | undefined,
  ): Awaitable<unknown>;
}

export interface MappedInterceptor {
  readonly interceptor: HandlerInterceptor;
  /** Empty for every path. */
  readonly includes: readonly PathPattern[];
  readonly excludes: readonly PathPattern[];
}

/** Gives the interceptors of one request. */
export type InterceptorPlan = (request: WebRequest) => readonly HandlerInterceptor[];

function appliesTo({ includes, excludes }: MappedInterceptor, segments: readonly string[]): boolean {
  const matches = (pattern: PathPattern) => pattern.match(segments) !== undefined;
  return (includes.length === 0 || includes.some(matches)) && !excludes.some(matches);
}

function widestCoverage(patterns: readonly PathPattern[], route: PathPattern): Coverage {
  const each = patterns.map((pattern) => pattern.coverageOf(route));
  if (each.includes('all')) return 'all';
  return each.includes('some') ? 'some' : 'none';
}

/** For how many of a route's paths the interceptor applies. */
export function coverageOf({ includes, excludes }: MappedInterceptor, route: PathPattern): Coverage {
  const included = includes.length > 0 ? widestCoverage(includes, route) : 'all';
  const excluded = included === 'none' ? 'all' : widestCoverage(excludes, route);
  if (excluded === 'all') return 'none';
  return excluded === 'none' ? included : 'some';
}

/** Settles at start-up all that the route's pattern can settle; only what is left is matched per request. */
export function planInterceptors(all: readonly MappedInterceptor[], route?: PathPattern): InterceptorPlan {
  const rated = all.map((mapped) => ({ mapped, coverage: route ? coverageOf(mapped, route) : 'some' }));
  const possible = rated.filter(({ coverage }) => coverage !== 'none');
  const fixed = possible.map(({ mapped }) => mapped.interceptor);
  if (possible.every(({ coverage }) => coverage === 'all')) return () => fixed;
  return ({ destination: { lookupSegments } }) =>
    possible
      .filter(({ mapped, coverage }) => coverage === 'all' || appliesTo(mapped, lookupSegments))
      .map(({ mapped }) => mapped.interceptor);
}
