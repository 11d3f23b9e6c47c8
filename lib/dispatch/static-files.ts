import { NoHandlerFoundException } from '../http/errors.js';
import type { PathPattern } from '../http/path/path-pattern.js';
import { segmentsOf } from '../http/path/request-path.js';
import { isHiddenPath, isPrivatePath } from '../resource/resources.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { UNORDERED } from '../support/collections.js';
import { invalidConfiguration } from '../support/startup-error.js';
import type { StaticFolder } from '../view/assets.js';
import { type Endpoint, type EndpointMapping, namedHandler } from './endpoint.js';
import { answerOtherMethods, type PathRoute } from './path-mapping.js';
import { type FoundFile, sendFile } from './send-file.js';

/** What `addResourceHandler` declares. */
export interface ResourceHandler {
  readonly patterns: readonly PathPattern[];
  readonly locations: string[];
  cacheControl: string | undefined;
}

/** Both the path asked for and the real one must pass, since a link may lead from a public name to a private file. */
function findFile(
  request: WebRequest,
  locations: readonly string[],
  segments: readonly string[],
  opensPrivate = false,
): FoundFile {
  const isOpen = (path: string) => !isHiddenPath(path) && (opensPrivate || !isPrivatePath(path));
  const path = segments.join('/');
  if (isOpen(path) && !segments.some((segment) => segment.includes('/'))) {
    for (const location of locations) {
      const resource = request.servletContext.settings.resources.find(location, path);
      if (resource && isOpen(resource.path)) return { location, path, resource };
    }
  }
  throw new NoHandlerFoundException(request.method, request.requestURI);
}

/** How many segments come before a file's path: those up to the pattern's first wildcard, or none of a literal one. */
function skippedBy({ segments, rest }: PathPattern): number {
  const firstWild = segments.findIndex(({ kind }) => kind !== 'literal');
  return firstWild < 0 && rest ? segments.length : Math.max(firstWild, 0);
}

export function resourceRoutes({ patterns, locations: [...locations], cacheControl }: ResourceHandler): PathRoute[] {
  if (locations.length === 0)
    throw invalidConfiguration(
      `The resource handler for ${patterns[0]?.source} has no folder. Call addResourceLocations().`,
    );
  return patterns.map((pattern) => {
    const skipped = skippedBy(pattern);
    return {
      pattern,
      name: `the files in ${locations.join(', ')}`,
      handle(request, response) {
        const file = findFile(request, locations, request.destination.lookupSegments.slice(skipped));
        return answerOtherMethods(request, response) ? undefined : sendFile(request, response, file, cacheControl);
      },
    };
  });
}

/** @param prefix that of the dispatcher's mapping */
export function staticFoldersOf({ patterns, locations }: ResourceHandler, prefix: string): StaticFolder[] {
  return patterns.flatMap((pattern) => {
    const base =
      prefix +
      pattern.segments
        .slice(0, skippedBy(pattern))
        .map(({ source }) => `/${source}`)
        .join('');
    const covers = (path: string) => pattern.match(path.slice(prefix.length + 1).split('/')) !== undefined;
    return locations.map((location) => ({ base, location, covers }));
  });
}

const PUBLIC = ['public'];
const PUBLIC_METHODS = ['GET', 'HEAD', 'POST'];

/** As in a servlet container, it goes by the whole path within the context, and no interceptor applies. */
export const DEFAULT_SERVLET: Endpoint = {
  handler: namedHandler('the files in public'),
  interceptors: () => [],
  handle(request, response) {
    const { path } = request.destination;
    const isForwarded = request.dispatcherType !== 'REQUEST';
    const file = findFile(request, PUBLIC, segmentsOf(path), isForwarded);
    if (!isForwarded && answerOtherMethods(request, response, PUBLIC_METHODS)) return undefined;
    return sendFile(request, response, file, undefined);
  },
};

/** Resource handlers come after every other mapping but the default servlet. */
export const RESOURCE_ORDER = UNORDERED + 2;

export const defaultServletMapping: EndpointMapping = { order: UNORDERED + 3, find: () => DEFAULT_SERVLET };
