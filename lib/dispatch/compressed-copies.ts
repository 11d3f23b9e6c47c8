import type { Resource, Resources } from '../resource/resources.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { memoize } from '../support/collections.js';

export interface FoundFile {
  readonly location: string;
  /** Within the location, as it was asked for. */
  readonly path: string;
  readonly resource: Resource;
}

/** A file such as `app.js.br`, beside `app.js`. */
export interface Copy {
  readonly encoding: string;
  readonly path: string;
  readonly resource: Resource;
  /** Whether it has today's content. */
  readonly isCurrent: boolean;
}

/** By encoding, the best first. */
const EXTENSIONS = { br: '.br', zstd: '.zst', gzip: '.gz' };
/** Most files have no copies, and a new one may wait this many milliseconds: the file itself is as right an answer. */
const LOOK_AGAIN_AFTER = 1000;
const KNOWN = new WeakMap<Resource, { readonly copies: readonly Copy[]; readonly until: number }>();

const acceptedEncodings = /* @__PURE__ */ memoize((header) => {
  const entries = header
    .toLowerCase()
    .split(',')
    .map((entry) => entry.split(';').map((piece) => piece.trim()));
  return new Map(entries.map(([name, weight]) => [name, weight ? Number(weight.slice(2)) : 1]));
});

function findCopies(file: FoundFile, resources: Resources, known: readonly Copy[] = []): Copy[] {
  return Object.entries(EXTENSIONS).flatMap(([encoding, extension]) => {
    const path = file.path + extension;
    const resource = resources.find(file.location, path);
    // A link of that name could lead to a file that is not to be served.
    if (resource?.path !== file.resource.path + extension) return [];
    const unchanged = known.find((copy) => copy.resource === resource);
    if (unchanged) return unchanged;
    const isCurrent =
      resource.lastModified >= file.resource.lastModified || resources.unpacksTo?.(resource, file.resource) === true;
    return { encoding, path, resource, isCurrent };
  });
}

function copiesOf(file: FoundFile, resources: Resources): readonly Copy[] {
  const known = KNOWN.get(file.resource);
  const now = Date.now();
  const isUnchanged = (copy: Copy) => resources.find(file.location, copy.path) === copy.resource;
  if (known && now < known.until && known.copies.every(isUnchanged)) return known.copies;
  const copies = findCopies(file, resources, known?.copies);
  KNOWN.set(file.resource, { copies, until: resources.isLive ? 0 : now + LOOK_AGAIN_AFTER });
  return copies;
}

/** The copy of a file to send to this client, if there is one. A range is always of the file itself. */
export function compressedCopy(request: WebRequest, file: FoundFile): Copy | undefined {
  const copies = copiesOf(file, request.servletContext.settings.resources);
  if (copies.length === 0) return undefined;
  request.exchange.varyOn('Accept-Encoding');
  if (request.getHeader('range') !== undefined) return undefined;
  const accepted = acceptedEncodings(request.getHeader('accept-encoding') ?? '');
  const weightOf = ({ encoding }: Copy) => accepted.get(encoding) ?? accepted.get('*') ?? 0;
  return copies.filter((copy) => copy.isCurrent && weightOf(copy) > 0).sort((a, b) => weightOf(b) - weightOf(a))[0];
}
