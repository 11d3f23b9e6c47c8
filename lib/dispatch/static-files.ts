import { NoHandlerFoundException } from '../http/errors.js';
import { segmentsOf } from '../http/path/request-path.js';
import { isHiddenPath, isPrivatePath } from '../resource/resources.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { UNORDERED } from '../support/collections.js';
import { invalidConfiguration } from '../support/startup-error.js';
import { type ResourceHandler, skippedBy } from '../view/static-site.js';
import type { FoundFile } from './compressed-copies.js';
import { type Endpoint, type EndpointMapping, namedHandler } from './endpoint.js';
import { answerOtherMethods, type PathRoute } from './path-mapping.js';
import { sendFile } from './send-file.js';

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
      if (resource && (resource.path === path || isOpen(resource.path))) return { location, path, resource };
    }
  }
  throw new NoHandlerFoundException(request.method, request.requestURI);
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
