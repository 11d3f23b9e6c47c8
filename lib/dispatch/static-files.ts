import { sendResource } from '../exchange/send-content.js';
import { NoHandlerFoundException } from '../http/errors.js';
import type { PathPattern } from '../http/path/path-pattern.js';
import { segmentsOf } from '../http/path/request-path.js';
import { isHiddenPath, isPrivatePath, type Resource } from '../resource/resources.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { UNORDERED } from '../support/collections.js';
import { type Endpoint, type EndpointMapping, namedHandler } from './endpoint.js';
import { answerOtherMethods, type PathRoute } from './path-mapping.js';

/** Both the path asked for and the real one must pass, since a link may lead from a public name to a private file. */
function findFile(
  request: WebRequest,
  locations: readonly string[],
  segments: readonly string[],
  opensPrivate = false,
): Resource {
  const isOpen = (path: string) => !isHiddenPath(path) && (opensPrivate || !isPrivatePath(path));
  const path = segments.join('/');
  if (isOpen(path) && !segments.some((segment) => segment.includes('/'))) {
    for (const location of locations) {
      const resource = request.servletContext.settings.resources.find(location, path);
      if (resource && isOpen(resource.path)) return resource;
    }
  }
  throw new NoHandlerFoundException(request.method, request.requestURI);
}

/** Serves the part of the path from the pattern's first wildcard on, or all of a literal one, from the locations. */
export function resourceRoute(
  pattern: PathPattern,
  locations: readonly string[],
  cacheControl: string | undefined,
): PathRoute {
  const firstWild = pattern.segments.findIndex(({ kind }) => kind !== 'literal');
  const skipped = firstWild < 0 && pattern.rest ? pattern.segments.length : Math.max(firstWild, 0);
  return {
    pattern,
    name: `the files in ${locations.join(', ')}`,
    handle(request, response) {
      const resource = findFile(request, locations, request.destination.lookupSegments.slice(skipped));
      if (answerOtherMethods(request, response)) return undefined;
      if (cacheControl && !request.errorAttributes) response.draft.putHeader('cache-control', cacheControl);
      return sendResource(request, response, resource, request.destination.lookupPath);
    },
  };
}

/** As in a servlet container, it goes by the whole path within the context, and no interceptor applies. */
export const DEFAULT_SERVLET: Endpoint = {
  handler: namedHandler('the files in public'),
  interceptors: () => [],
  handle(request, response) {
    const { path } = request.destination;
    const isForwarded = request.dispatcherType !== 'REQUEST';
    const resource = findFile(request, ['public'], segmentsOf(path), isForwarded);
    if (!isForwarded && answerOtherMethods(request, response, ['GET', 'HEAD', 'POST'])) return undefined;
    return sendResource(request, response, resource, path);
  },
};

export const defaultServletMapping: EndpointMapping = { order: UNORDERED + 3, find: () => DEFAULT_SERVLET };
