import type { Handle } from '../controller/controller-routes.js';
import type { WebResponse } from '../exchange/web-response.js';
import { HttpRequestMethodNotSupportedException } from '../http/errors.js';
import { PathIndex } from '../http/path/path-index.js';
import type { PathPattern } from '../http/path/path-pattern.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { StartupError } from '../support/startup-error.js';
import { answerOptions, type Endpoint, type EndpointMapping, namedHandler } from './endpoint.js';
import { type MappedInterceptor, planInterceptors } from './interceptors.js';

/** A handler that its path alone selects. */
export interface PathRoute {
  readonly pattern: PathPattern;
  readonly name: string;
  readonly handle: Handle;
}

export type PathEntry = Endpoint & { readonly pattern: PathPattern };

/** Answers OPTIONS, and refuses the methods that are not listed. False if the handler is to go on. */
export function answerOtherMethods(request: WebRequest, response: WebResponse, methods = ['GET', 'HEAD']): boolean {
  if (methods.includes(request.method) || request.errorAttributes) return false;
  if (request.method !== 'OPTIONS') throw new HttpRequestMethodNotSupportedException(request.method, methods);
  answerOptions(response, methods);
  return true;
}

/** Finds view controllers or resource handlers, by their most specific pattern. */
export class PathMapping implements EndpointMapping {
  readonly order: number;
  readonly entries: PathEntry[] = [];
  readonly #index = new PathIndex<PathEntry>();

  constructor(order: number, routes: readonly PathRoute[], interceptors: readonly MappedInterceptor[]) {
    this.order = order;
    for (const { pattern, name, handle } of routes) {
      const rival = this.entries.find((entry) => entry.pattern.shape === pattern.shape);
      if (rival) {
        throw new StartupError(
          'MVC_DUPLICATE_MAPPING',
          `${pattern.source} is mapped to ${rival.handler} and to ${name}. Remove one.`,
        );
      }
      const entry = {
        pattern,
        handler: namedHandler(name),
        handle,
        interceptors: planInterceptors(interceptors, pattern),
      };
      this.entries.push(entry);
      this.#index.add(pattern, entry);
    }
  }

  covers(path: string, segments: readonly string[]): boolean {
    return this.#best(path, segments) !== undefined;
  }

  find(request: WebRequest): Endpoint | undefined {
    const entry =
      this.entries.length > 0
        ? this.#best(request.destination.lookupPath, request.destination.lookupSegments)
        : undefined;
    if (!entry) return undefined;
    request.bestMatchingPattern = entry.pattern.source;
    request.pathVariables = entry.pattern.match(request.destination.lookupSegments) ?? request.pathVariables;
    return entry;
  }

  #best(path: string, segments: readonly string[]): PathEntry | undefined {
    const candidates = this.#index.exact(path) ?? this.#index.candidates(segments);
    const matching = candidates.filter(({ pattern }) => pattern.match(segments));
    return matching.sort((a, b) => a.pattern.compare(b.pattern) || a.pattern.breakTie(b.pattern))[0];
  }
}
