import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { token } from 'hono-webmvc';
import { checkOptions, misconfigured } from '../support.js';
import { Turnstile } from './turnstile.js';

/**
 * Makes and checks the hashes of passwords. Declare a bean in the root context to replace the `ScryptPasswordEncoder`.
 * @example
 * const password = await inject(PasswordEncoder).encode(form.password)
 */
export interface PasswordEncoder {
  /** A new hash, with a salt of its own. */
  encode(text: string): Promise<string>;
  /** Whether the hash was made from this text. */
  matches(text: string, hash: string): Promise<boolean>;
}

export const PasswordEncoder = /* @__PURE__ */ token<PasswordEncoder>('PasswordEncoder');

/** The work that a new hash takes. Each hash records its own, so a change leaves the old ones valid. */
export interface ScryptOptions {
  /** N, a power of two. 16,384 by default. */
  readonly cost?: number | undefined;
  /** r. 8 by default. */
  readonly blockSize?: number | undefined;
  /** p. 5 by default. */
  readonly parallelization?: number | undefined;
}

interface Work {
  readonly N: number;
  readonly r: number;
  readonly p: number;
}

const PHC = /^\$scrypt\$ln=(\d{1,2}),r=(\d{1,2}),p=(\d{1,2})\$([A-Za-z0-9+/]{2,342})\$([A-Za-z0-9+/]{22,171})$/;
const MAX_MEMORY = 268_435_456;

/** Two at a time leave half of Node's thread pool to files and DNS. It is shared, as that pool is. */
let turnstile: Turnstile | undefined;

/** Within what scrypt defines, and within 256 MiB and some seconds. */
function isBearable({ N, r, p }: Work): boolean {
  const isDefined = [Math.log2(N), r, p].every((n) => Number.isInteger(n) && n >= 1 && n < 100) && N < 2 ** (16 * r);
  return isDefined && 128 * N * r <= MAX_MEMORY && N * r * p <= 2 ** 23;
}

function derive(text: string, salt: Uint8Array, length: number, work: Work): Promise<Uint8Array> {
  const options = { ...work, maxmem: 2 * MAX_MEMORY };
  turnstile ??= new Turnstile(2, 200);
  return turnstile.run(
    () =>
      new Promise((resolve, reject) =>
        scrypt(text, salt, length, options, (error, key) => (error ? reject(error) : resolve(key))),
      ),
  );
}

function toBase64(bytes: Uint8Array): string {
  return btoa(String.fromCharCode(...bytes)).replaceAll('=', '');
}

function fromBase64(text: string): Uint8Array {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

function parse(hash: string): { work: Work; salt: Uint8Array; key: Uint8Array } | undefined {
  const [, ln, r, p, salt, key] = PHC.exec(hash) ?? [];
  const work = { N: 2 ** Number(ln), r: Number(r), p: Number(p) };
  if (!salt || !key || salt.length % 4 === 1 || key.length % 4 === 1 || !isBearable(work)) return undefined;
  return { work, salt: fromBase64(salt), key: fromBase64(key) };
}

/** Hashes with the runtime's own scrypt, into PHC strings: `$scrypt$ln=14,r=8,p=5$salt$key`. */
export class ScryptPasswordEncoder implements PasswordEncoder {
  /** Lets a bean of this class answer to the token of its interface. */
  static readonly strategy = PasswordEncoder;
  readonly #work: Work;

  constructor(options: ScryptOptions = {}) {
    checkOptions('ScryptPasswordEncoder', options, ['cost', 'blockSize', 'parallelization']);
    const { cost: N = 16_384, blockSize: r = 8, parallelization: p = 5 } = options;
    this.#work = { N, r, p };
    if (isBearable(this.#work)) return;
    throw misconfigured(
      `ScryptPasswordEncoder cannot use the cost ${N}, the blockSize ${r} and the parallelization ${p}. Give it a power of two and two whole numbers below 100, with cost × blockSize at most 2 ** 21 and all three at most 2 ** 23.`,
    );
  }

  async encode(text: string): Promise<string> {
    const { N, r, p } = this.#work;
    const salt = randomBytes(16);
    const key = await derive(text, salt, 32, this.#work);
    return `$scrypt$ln=${Math.log2(N)},r=${r},p=${p}$${toBase64(salt)}$${toBase64(key)}`;
  }

  /** Anything that is no hash of this kind matches nothing, and takes as long as a new one would. */
  async matches(text: string, hash: string): Promise<boolean> {
    const stored = parse(hash);
    if (stored) return timingSafeEqual(await derive(text, stored.salt, stored.key.length, stored.work), stored.key);
    await this.encode(text);
    return false;
  }
}
