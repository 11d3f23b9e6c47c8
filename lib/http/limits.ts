import { invalidConfiguration } from '../support/startup-error.js';
import { ResponseStatusException } from './errors.js';

/** How much a request may ask of the server. Sizes are in bytes. */
export interface Limits {
  /** A body that is not multipart, or the text fields of one that is. 2 MiB. */
  readonly maxBodySize: number;
  /** Parameters in a query or a form. 10,000. */
  readonly maxParameters: number;
  /** Steps in a field name such as `a.b[0].c`. 32. */
  readonly maxFieldDepth: number;
  /** Nesting in a JSON body. 128. */
  readonly maxJsonDepth: number;
  /** One uploaded file. 50 MiB. */
  readonly maxFileSize: number;
  /** A whole multipart body. 200 MiB. */
  readonly maxRequestSize: number;
  /** Parts in a multipart body. 1,000. */
  readonly maxParts: number;
  /** Forwards in one request. 10. */
  readonly maxForwards: number;
}

const MIB = 1024 * 1024;

export const DEFAULT_LIMITS: Limits = {
  maxBodySize: 2 * MIB,
  maxParameters: 10_000,
  maxFieldDepth: 32,
  maxJsonDepth: 128,
  maxFileSize: 50 * MIB,
  maxRequestSize: 200 * MIB,
  maxParts: 1000,
  maxForwards: 10,
};

export function withLimits(base: Limits, changes: Partial<Limits> = {}): Limits {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (Object.hasOwn(base, name) && typeof value === 'number' && value >= 0) continue;
    throw invalidConfiguration(
      `The limit ${name}: ${value} is not valid. Give a number from 0 to Infinity for one of ${Object.keys(base).join(', ')}.`,
    );
  }
  return { ...base, ...Object.fromEntries(given) };
}

export function overLimit(subject: string, name: keyof Limits, limits: Limits): ResponseStatusException {
  return new ResponseStatusException(400, `${subject} is over the limit of ${limits[name]} (${name})`);
}
