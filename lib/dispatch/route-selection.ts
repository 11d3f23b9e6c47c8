import type { ContentNegotiation } from '../binding/content-negotiation.js';
import type { ControllerRoute } from '../controller/controller-routes.js';
import type { RequestConditions } from '../controller/request-conditions.js';
import { ANYTHING } from '../http/accept.js';
import {
  HttpMediaTypeNotAcceptableException,
  HttpMediaTypeNotSupportedException,
  HttpRequestMethodNotSupportedException,
  ResponseStatusException,
} from '../http/errors.js';
import type { PathPattern, PathVariables } from '../http/path/path-pattern.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { CorsRule } from './cors-rule.js';
import type { Endpoint } from './endpoint.js';

/** One pattern of one mapped method. */
export interface RouteEntry extends Endpoint {
  readonly pattern: PathPattern;
  readonly conditions: RequestConditions;
  readonly route: ControllerRoute;
  readonly crossOrigin: CorsRule | undefined;
}

/** An entry whose pattern matches the request's path. */
export interface PathMatch {
  readonly entry: RouteEntry;
  readonly variables: PathVariables;
}

interface Rated {
  readonly match: PathMatch;
  /** Parameters, headers, consumes, produces and method, in the order in which they decide. */
  readonly fits: readonly number[];
}

const METHOD = 4;

/** Spring's order, and where that ends in a tie, ours. Negative if `a` is the better. */
function compare(a: Rated, b: Rated, isHead: boolean): number {
  const by = (index: number) => (b.fits[index] as number) - (a.fits[index] as number);
  const [first, second] = [a.match.entry.pattern, b.match.entry.pattern];
  const byFits = () => a.fits.map((_, index) => by(index)).find((difference) => difference !== 0);
  const byName = () => (a.match.entry.conditions.summary < b.match.entry.conditions.summary ? -1 : 1);
  return (isHead && by(METHOD)) || first.compare(second) || byFits() || first.breakTie(second) || byName();
}

function acceptedFor(request: WebRequest, matches: readonly PathMatch[], negotiation: ContentNegotiation) {
  const isAsked = matches.some(({ entry }) => entry.conditions.produces.length > 0);
  return isAsked ? negotiation.acceptedBy(request, matches.length > 1) : ANYTHING;
}

/** The best of the matches whose conditions the request meets. */
export function selectRoute(
  matches: readonly PathMatch[],
  method: string,
  request: WebRequest,
  negotiation: ContentNegotiation,
) {
  let only: PathMatch | undefined;
  for (const match of matches) {
    const { conditions } = match.entry;
    if (conditions.methodFit(method) < 0) continue;
    if (only || !conditions.isPlain) return bestOf(matches, method, request, negotiation);
    only = match;
  }
  return only;
}

function bestOf(matches: readonly PathMatch[], method: string, request: WebRequest, negotiation: ContentNegotiation) {
  const allowed = matches.filter(({ entry }) => entry.conditions.methodFit(method) >= 0);
  const accepted = acceptedFor(request, allowed, negotiation);
  const rated = allowed.map((match): Rated => {
    const { conditions } = match.entry;
    for (const { name } of conditions.headers) request.exchange.varyOn(name);
    const fits = [conditions.paramsFit(request), conditions.headersFit(request), conditions.consumesFit(request)];
    return { match, fits: [...fits, conditions.producesFit(accepted), conditions.methodFit(method)] };
  });
  return rated.filter(({ fits }) => !fits.includes(-1)).sort((a, b) => compare(a, b, method === 'HEAD'))[0]?.match;
}

const ALL_METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'];

export function methodsOf(matches: readonly PathMatch[]): string[] {
  const named = matches.flatMap(({ entry: { conditions } }) =>
    conditions.methods.length > 0 ? conditions.methods : ALL_METHODS,
  );
  return [...new Set(named)].sort();
}

function typesOf(list: readonly RequestConditions[], key: 'consumes' | 'produces'): string[] {
  const tests = list.flatMap((conditions) => conditions[key]);
  return [...new Set(tests.flatMap(({ type, isNegated }) => (isNegated ? [] : type.essence)))];
}

/** The types of body that the path's PATCH mappings name. */
export function patchTypesOf(matches: readonly PathMatch[]): string[] {
  const all = matches.map(({ entry }) => entry.conditions);
  return typesOf(
    all.filter(({ methods }) => methods.includes('PATCH')),
    'consumes',
  );
}

/** Why no match was taken: 405, 415, 406 or 400, in that order. Undefined if only headers differ, which is a 404. */
export function mismatchOf(
  matches: readonly PathMatch[],
  request: WebRequest,
  negotiation: ContentNegotiation,
): Error | undefined {
  const byMethod = matches
    .map(({ entry }) => entry.conditions)
    .filter((conditions) => conditions.methodFit(request.method) >= 0);
  if (byMethod.length === 0) return new HttpRequestMethodNotSupportedException(request.method, methodsOf(matches));
  const byBody = byMethod.filter((conditions) => conditions.consumesFit(request) >= 0);
  if (byBody.length === 0)
    return new HttpMediaTypeNotSupportedException(
      request.getHeader('content-type'),
      typesOf(byMethod, 'consumes'),
      request.method,
    );
  const accepted = acceptedFor(request, matches, negotiation);
  const byAccept = byBody.filter((conditions) => conditions.producesFit(accepted) >= 0);
  if (byAccept.length === 0) return new HttpMediaTypeNotAcceptableException(typesOf(byBody, 'produces'));
  if (byAccept.some((conditions) => conditions.paramsFit(request) >= 0)) return undefined;
  const wanted = byAccept.map(({ params }) => params.map(({ source }) => source).join(' and '));
  return new ResponseStatusException(400, `The parameters must meet ${wanted.join(', or ')}`);
}
