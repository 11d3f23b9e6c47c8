import { memoize } from '../support/collections.js';
import {
  concretenessOf,
  includesType,
  isConcrete,
  type MediaType,
  parametersFit,
  parseMediaType,
  splitHeader,
} from './media-type.js';

export interface MediaRange extends MediaType {
  readonly quality: number;
}

/** Each entry is compared with all that is on offer, so those after these are passed over. */
const MAX_ENTRIES = 64;

function qualityOf(text: string | undefined): number {
  return text === undefined ? 1 : Math.min(Number(text), 1);
}

/** The ranges of an Accept header, the most wanted first. Malformed entries are left out. */
export const parseAccept: (header: string) => readonly MediaRange[] = memoize((header) => {
  const ranges = splitHeader(header, ',')
    .slice(0, MAX_ENTRIES)
    .flatMap((entry) => {
      const type = parseMediaType(entry.replace(/^\*(?=$|;)/, '*/*'));
      const quality = qualityOf(type?.parameters.get('q'));
      return type && quality >= 0 ? [{ ...type, quality }] : [];
    });
  return ranges.sort((a, b) => b.quality - a.quality || concretenessOf(b) - concretenessOf(a));
});

export const ANYTHING: readonly MediaRange[] = parseAccept('*/*');

export interface Offer {
  /** The offered type, or the accepted one if that narrows it. */
  readonly type: MediaType;
  /** The place of the range that accepts it: lower is more wanted. */
  readonly rank: number;
}

/** How the client takes an offered type. The most specific range decides, so `q=0` can refuse part of a wildcard. */
export function rateOffer(offered: MediaType, ranges: readonly MediaRange[]): Offer | undefined {
  let deciding: MediaRange | undefined;
  for (const range of ranges) {
    if (!isConcrete(offered) && range.quality > 0 && isConcrete(range) && includesType(offered, range)) {
      return { type: { ...range, parameters: offered.parameters }, rank: ranges.indexOf(range) };
    }
    const isCloser = !deciding || concretenessOf(range) > concretenessOf(deciding);
    if (isCloser && includesType(range, offered) && parametersFit(offered, range) >= 0) deciding = range;
  }
  return deciding?.quality ? { type: offered, rank: ranges.indexOf(deciding) } : undefined;
}

/** The offers that the client accepts, the most wanted first; equal ones keep their order. */
export function acceptedOffers(offered: readonly MediaType[], ranges: readonly MediaRange[]): Offer[] {
  return offered.flatMap((type) => rateOffer(type, ranges) ?? []).sort((a, b) => a.rank - b.rank);
}

const ERROR_FORMATS = parseAccept('application/problem+json, application/json, text/html');

export function prefersHtml(header: string | undefined): boolean {
  return acceptedOffers(ERROR_FORMATS, parseAccept(header ?? ''))[0]?.type.subtype === 'html';
}

/** The tags of an Accept-Language header, the most wanted first. */
export function parseAcceptLanguage(header: string): string[] {
  const entries = header.split(',', MAX_ENTRIES).map((entry) => {
    const [tag = '', weight] = entry.split(';').map((piece) => piece.trim());
    return { tag, quality: qualityOf(weight?.replace(/^q=/i, '')) };
  });
  return entries
    .filter(({ quality }) => quality > 0)
    .sort((a, b) => b.quality - a.quality)
    .map(({ tag }) => tag);
}
