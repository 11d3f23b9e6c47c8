import { answerIfNotModified, sendContent } from '../exchange/send-content.js';
import type { WebResponse } from '../exchange/web-response.js';
import { contentTypeOf } from '../http/content-type.js';
import type { Resource, Resources } from '../resource/resources.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { Awaitable } from '../support/awaitable.js';
import { memoize } from '../support/collections.js';
import { VERSION_PARAMETER } from '../view/assets.js';
import { viewSetupOf } from '../view/dispatch-context.js';

export interface FoundFile {
  readonly location: string;
  /** Within the location, as it was asked for. */
  readonly path: string;
  readonly resource: Resource;
}

/** What is worked out once for each version of a file. */
interface FileFacts {
  readonly lastModified: string;
  /** The compressed copies beside it, by encoding, each with whether it has today's content. */
  copies: readonly Copy[];
  /** Until when it is not worth looking for others. */
  until: number;
}

interface Copy {
  readonly encoding: string;
  readonly path: string;
  readonly resource: Resource;
  readonly isCurrent: boolean;
}

/** The best first. */
const EXTENSIONS = Object.entries({ br: '.br', zstd: '.zst', gzip: '.gz' });
const LOOK_AGAIN_AFTER = 1000;
const IMMUTABLE = 'max-age=31536000, immutable';
/** Only a value of our own form, so that an application's `?v=2` means what it did. */
const VERSION = /* @__PURE__ */ new RegExp(`(?:^|&)${VERSION_PARAMETER}=([\\w-]{22})(?:&|$)`);
const FACTS = new WeakMap<Resource, FileFacts>();

const acceptedEncodings = memoize((header) => {
  const entries = header
    .toLowerCase()
    .split(',')
    .map((entry) => entry.split(';').map((piece) => piece.trim()));
  return new Map(entries.map(([name, weight]) => [name, weight ? Number(weight.slice(2)) : 1]));
});

function copiesOf(
  { location, path, resource: original }: FoundFile,
  resources: Resources,
  known: readonly Copy[],
): Copy[] {
  return EXTENSIONS.flatMap(([encoding, extension]) => {
    const resource = resources.find(location, path + extension);
    // A link of that name could lead to a file that is not to be served.
    if (resource?.path !== original.path + extension) return [];
    const isCurrent = () =>
      resource.lastModified >= original.lastModified || resources.unpacksTo?.(resource, original) === true;
    return (
      known.find((copy) => copy.resource === resource) ?? {
        encoding,
        path: path + extension,
        resource,
        isCurrent: isCurrent(),
      }
    );
  });
}

function factsOf(file: FoundFile, resources: Resources): FileFacts {
  const { location, resource } = file;
  const facts = FACTS.get(resource) ?? {
    lastModified: new Date(resource.lastModified).toUTCString(),
    copies: [],
    until: 0,
  };
  const now = Date.now();
  if (now < facts.until && facts.copies.every((copy) => resources.find(location, copy.path) === copy.resource))
    return facts;
  facts.copies = copiesOf(file, resources, facts.copies);
  facts.until = resources.isLive ? 0 : now + LOOK_AGAIN_AFTER;
  FACTS.set(resource, facts);
  return facts;
}

/** A range is of the file itself, since that is what a player or a download means. */
function copyFor(request: WebRequest, copies: readonly Copy[]): Copy | undefined {
  request.exchange.varyOn('Accept-Encoding');
  if (request.getHeader('range') !== undefined) return undefined;
  const accepted = acceptedEncodings(request.getHeader('accept-encoding') ?? '');
  const weightOf = ({ encoding }: Copy) => accepted.get(encoding) ?? accepted.get('*') ?? 0;
  return copies.filter((copy) => copy.isCurrent && weightOf(copy) > 0).sort((a, b) => weightOf(b) - weightOf(a))[0];
}

/** A URL with the hash of today's content can be kept for good, and one with another hash must not be. */
function cacheControlFor(
  request: WebRequest,
  { location, path, resource }: FoundFile,
  own: string | undefined,
): string | undefined {
  const version = VERSION.exec(request.queryString ?? '')?.[1];
  const isHashed = viewSetupOf(request).assets.isHashed(location, path);
  if ((!version && !isHashed) || request.dispatcherType !== 'REQUEST' || /private|no-store/.test(own ?? '')) return own;
  if (!isHashed && version !== resource.hash()) return 'no-cache';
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

  const { lastModified, copies } = factsOf(file, request.servletContext.settings.resources);
  const copy = copies.length > 0 ? copyFor(request, copies) : undefined;
  const cacheControl = cacheControlFor(request, file, ownCacheControl);
  if (cacheControl) draft.putHeader('cache-control', cacheControl);
  draft.putHeader('etag', copy ? `${copy.resource.etag.slice(0, -1)}-${copy.encoding}"` : file.resource.etag);
  draft.putHeader('last-modified', lastModified);
  if (answerIfNotModified(request, response)) return undefined;
  if (copy) draft.putHeader('content-encoding', copy.encoding);
  return sendContent(request, response, (copy ?? file).resource, type);
}
