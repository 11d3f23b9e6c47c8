import { randomBytes, type ScryptOptions, scrypt, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';

const derive = promisify<string, string, number, ScryptOptions, Buffer>(scrypt);
const KEY_LENGTH = 32;
export const COST = { N: 2 ** 14, r: 8, p: 5 };

/** `salt:key`, by scrypt. */
export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('hex');
  return `${salt}:${(await derive(password, salt, KEY_LENGTH, COST)).toString('hex')}`;
}

/** Takes as long without a hash, so that the time does not tell which accounts exist. */
export async function matchesHash(password: string, hash = ''): Promise<boolean> {
  const [salt = '', key] = hash.split(':');
  const derived = await derive(password, salt, KEY_LENGTH, COST);
  return key !== undefined && timingSafeEqual(derived, Buffer.from(key, 'hex'));
}
