import { segmentsOf } from '../http/path/request-path.js';
import { withQuery } from '../http/path/urls.js';
import { UNORDERED } from '../support/collections.js';
import { type Endpoint, type EndpointMapping, namedHandler } from './endpoint.js';

interface PathOwner {
  covers(path: string, segments: readonly string[]): boolean;
}

function toggleSlash(path: string): string {
  return path.endsWith('/') ? path.slice(0, -1) : `${path}/`;
}

const REDIRECT: Endpoint = {
  handler: namedHandler('the trailing-slash redirect'),
  interceptors: () => [],
  handle: (request, response) =>
    response.sendRedirect(withQuery(toggleSlash(request.requestURI), request.queryString), 308),
};

/** Redirects a path that nothing has, if a mapping has it with its trailing slash added or removed. */
export function trailingSlashMapping(owners: readonly PathOwner[]): EndpointMapping {
  return {
    order: UNORDERED + 1,
    find({ destination: { lookupPath, lookupSegments }, requestURI, dispatcherType }) {
      // A location that starts with two slashes would lead to another host.
      if (lookupPath === '/' || dispatcherType !== 'REQUEST' || requestURI.startsWith('//')) return undefined;
      const covered = (path: string, segments: readonly string[]) =>
        owners.some((owner) => owner.covers(path, segments));
      const other = toggleSlash(lookupPath);
      return covered(other, segmentsOf(other)) && !covered(lookupPath, lookupSegments) ? REDIRECT : undefined;
    },
  };
}
