import { answerIfNotModified, sendContent } from '../exchange/send-content.js';
import type { WebResponse } from '../exchange/web-response.js';
import { contentTypeOf } from '../http/content-type.js';
import type { Resource } from '../resource/resources.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { Awaitable } from '../support/awaitable.js';
import { viewSetupOf } from '../view/dispatch-context.js';
import { isHashed } from '../view/static-site.js';
import type { compressedCopy, FoundFile } from './compressed-copies.js';

const IMMUTABLE = 'max-age=31536000, immutable';
/** Only a value that `asset()` could have made, so that an application's own `?v=2` means what it did. */
const VERSION = /(?:^|&)v=([\w-]{22})(?:&|$)/;
const DATES = new WeakMap<Resource, string>();

function httpDateOf(resource: Resource): string {
  return (
    DATES.get(resource) ?? (DATES.set(resource, new Date(resource.lastModified).toUTCString()).get(resource) as string)
  );
}

/** A URL with the hash of today's content can be kept for good, and one with another hash must not be. */
function cacheControlFor(
  request: WebRequest,
  { location, path, resource }: FoundFile,
  own: string | undefined,
): string | undefined {
  const version = request.queryString && VERSION.exec(request.queryString)?.[1];
  const hasHashedName = isHashed(
    viewSetupOf(request).staticSites,
    request.servletContext.settings.resources,
    location,
    path,
  );
  if (!(version || hasHashedName) || request.dispatcherType !== 'REQUEST' || /private|no-store/.test(own ?? ''))
    return own;
  if (!hasHashedName && version !== resource.hash()) return 'no-cache';
  return own?.includes('immutable') ? own : IMMUTABLE;
}

export function sendFile(
  request: WebRequest,
  response: WebResponse,
  file: FoundFile,
  ownCacheControl: string | undefined,
): Awaitable<void> {
  const { draft } = response;
  const type = contentTypeOf(file.path, viewSetupOf(request).mediaTypes);
  if (request.exchange.isHandlingError) return sendContent(request, response, file.resource, type);

  const extras: { compressedCopy?: typeof compressedCopy } = request.servletContext.settings.extras;
  const copy = extras.compressedCopy?.(request, file);
  const cacheControl = cacheControlFor(request, file, ownCacheControl);
  if (cacheControl) draft.putHeader('cache-control', cacheControl);
  draft.putHeader('etag', copy ? `${copy.resource.etag.slice(0, -1)}-${copy.encoding}"` : file.resource.etag);
  draft.putHeader('last-modified', httpDateOf(file.resource));
  if (answerIfNotModified(request, response)) return undefined;
  if (copy) draft.labelEncoding(copy.encoding);
  return sendContent(request, response, (copy ?? file).resource, type);
}
