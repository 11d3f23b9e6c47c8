import type { ContentNegotiation } from '../binding/content-negotiation.js';
import type { ControllerRoute } from '../controller/controller-routes.js';
import { PathIndex } from '../http/path/path-index.js';
import { NO_VARIABLES, type PathPattern } from '../http/path/path-pattern.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { Awaitable } from '../support/awaitable.js';
import { attempt } from '../support/awaitable.js';
import { joined } from '../support/collections.js';
import { StartupError } from '../support/startup-error.js';
import type { CorsRule } from './cors-rule.js';
import { crossOriginOf } from './cross-origin.js';
import { answerOptions, type Endpoint, type EndpointMapping, namedHandler } from './endpoint.js';
import { type InterceptorPlan, type MappedInterceptor, planInterceptors } from './interceptors.js';
import {
  methodsOf,
  mismatchOf,
  type PathMatch,
  patchTypesOf,
  type RouteEntry,
  selectRoute,
} from './route-selection.js';

const NO_MATCHES: readonly PathMatch[] = [];
const OPTIONS_HANDLER = namedHandler('the OPTIONS handler');

function take(request: WebRequest, { entry, variables }: PathMatch): Endpoint {
  request.bestMatchingPattern = entry.pattern.source;
  request.pathVariables = variables;
  return entry;
}

/** Finds the controller method for a request. */
export class ControllerMapping implements EndpointMapping {
  readonly order = 0;
  readonly entries: RouteEntry[] = [];
  readonly #index = new PathIndex<PathMatch>();
  readonly #negotiation: ContentNegotiation;
  readonly #interceptorsByPath: InterceptorPlan;

  constructor(
    routes: readonly ControllerRoute[],
    interceptors: readonly MappedInterceptor[],
    negotiation: ContentNegotiation,
  ) {
    this.#negotiation = negotiation;
    this.#interceptorsByPath = planInterceptors(interceptors);
    const taken = new Map<string, RouteEntry>();
    for (const route of routes) {
      for (const pattern of route.patterns) this.#add(toEntry(route, pattern, interceptors), taken);
    }
  }

  /** Whether some mapping has this path, whatever else it asks for. */
  covers(path: string, segments: readonly string[]): boolean {
    return this.#index.exact(path) !== undefined || this.#matchPatterns(segments).length > 0;
  }

  find(request: WebRequest): Awaitable<Endpoint | undefined> {
    const { exchange } = request;
    const exact = this.#index.exact(request.destination.lookupPath);
    const isUnread =
      exchange.mayHaveBody && exchange.body.isMultipart && !exchange.body.parts && !exchange.isHandlingError;
    return isUnread ? this.#chooseForUpload(request, exact) : this.#choose(request, exact);
  }

  /** A preflight lacks the body and the headers of the request to come, so there the path and the method decide. */
  findCrossOrigin(request: WebRequest, method: string): CorsRule | undefined {
    const { lookupPath, lookupSegments } = request.destination;
    const matches = [...(this.#index.exact(lookupPath) ?? []), ...this.#matchPatterns(lookupSegments)];
    const allowed = matches.filter(({ entry }) => entry.conditions.methodFit(method) >= 0);
    if (!allowed.some(({ entry }) => entry.crossOrigin)) return undefined;
    const select = () => selectRoute(allowed, method, request, this.#negotiation);
    const chosen = method === request.method ? (attempt(select, () => undefined) as PathMatch | undefined) : undefined;
    if (chosen) return chosen.entry.crossOrigin;
    const entries = allowed.map(({ entry }) => entry).sort((a, b) => a.pattern.compare(b.pattern));
    return entries.find(({ pattern, crossOrigin }) => crossOrigin && entries[0]?.pattern.compare(pattern) === 0)
      ?.crossOrigin;
  }

  /** The parts are read before the interceptors only if a `params` condition needs them. */
  #chooseForUpload(request: WebRequest, exact: readonly PathMatch[] | undefined): Awaitable<Endpoint | undefined> {
    const needsParts = [...(exact ?? []), ...this.#matchPatterns(request.destination.lookupSegments)].some(
      ({ entry: { conditions } }) => conditions.params.length > 0 && conditions.methodFit(request.method) >= 0,
    );
    return needsParts ? request.readParts().then(() => this.#choose(request, exact)) : this.#choose(request, exact);
  }

  /** As in Spring, patterns are only tried if no mapping of the very path takes the request. */
  #choose(request: WebRequest, exact: readonly PathMatch[] | undefined): Endpoint | undefined {
    const { method } = request;
    const direct = exact && selectRoute(exact, method, request, this.#negotiation);
    if (direct) return take(request, direct);
    const byPattern = this.#matchPatterns(request.destination.lookupSegments);
    const best = selectRoute(byPattern, method, request, this.#negotiation);
    if (best) return take(request, best);
    const matches = joined(exact ?? NO_MATCHES, byPattern);
    return matches.length > 0 ? this.#withoutMatch(request, matches) : undefined;
  }

  #withoutMatch(request: WebRequest, matches: readonly PathMatch[]): Endpoint | undefined {
    // An error page is a page to show, whatever the method that failed.
    const page = request.errorAttributes && selectRoute(matches, 'GET', request, this.#negotiation);
    if (page) return take(request, page);
    if (request.method === 'OPTIONS' && !request.errorAttributes) {
      const handle: Endpoint['handle'] = (_, response) =>
        answerOptions(response, methodsOf(matches), patchTypesOf(matches));
      return { handler: OPTIONS_HANDLER, interceptors: this.#interceptorsByPath, handle };
    }
    const mismatch = mismatchOf(matches, request, this.#negotiation);
    if (mismatch) throw mismatch;
    return undefined;
  }

  #matchPatterns(segments: readonly string[]): readonly PathMatch[] {
    let matches = NO_MATCHES;
    for (const { entry } of this.#index.candidates(segments)) {
      const variables = entry.pattern.match(segments);
      if (variables) matches = joined(matches, [{ entry, variables }]);
    }
    return matches;
  }

  #add(entry: RouteEntry, taken: Map<string, RouteEntry>): void {
    const { pattern, conditions } = entry;
    const { summary } = conditions;
    for (const method of conditions.methods.length > 0 ? conditions.methods : ['any method']) {
      const key = `${method} ${pattern.shape} ${summary}`;
      const rival = taken.get(key);
      if (rival && rival.route !== entry.route) {
        throw new StartupError(
          'MVC_DUPLICATE_MAPPING',
          `${rival.handler} and ${entry.handler} are both mapped to ${method} ${pattern.source}${summary && ` (${summary})`}. Change the path or a condition of one.`,
        );
      }
      taken.set(key, entry);
    }
    this.entries.push(entry);
    this.#index.add(pattern, { entry, variables: NO_VARIABLES });
  }
}

function toEntry(route: ControllerRoute, pattern: PathPattern, interceptors: readonly MappedInterceptor[]): RouteEntry {
  const { handler, handle, admit, conditions, errorHandlers } = route;
  const takesBody = route.arguments.some(({ kind }) => kind === 'body' || kind === 'entity');
  return {
    handler,
    handle,
    interceptors: planInterceptors(interceptors, pattern),
    errorHandlers,
    takesBody,
    admit,
    crossOrigin: crossOriginOf(route),
    pattern,
    conditions,
    route,
  };
}
