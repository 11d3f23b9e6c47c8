import { StartupError } from 'hono-webmvc';
import { type $ZodType, safeParseAsync } from 'zod/v4/core';
import { ArgumentList } from './argument-list.js';
import type { Exposure } from './types.js';

/** One exposed method, ready to be mapped. */
export interface RemoteMethod {
  readonly name: string;
  readonly args: ArgumentList;
  readonly returns: $ZodType | undefined;
}

export function misuse(message: string): StartupError {
  return new StartupError('MVC_INVALID_CONFIGURATION', message);
}

function isSchema(value: unknown): value is $ZodType {
  return (value as Partial<$ZodType> | undefined)?._zod !== undefined;
}

export function toRemoteMethod(name: string, exposure: Exposure, owner: string): RemoteMethod {
  if (!/^[\p{ID_Continue}$]+$/u.test(name) || name in Object.prototype || name === 'then' || name === 'toJSON')
    throw misuse(`${owner} cannot expose "${name}", since no client could call that. Give the method another name.`);
  const { args, returns, ...others } = Array.isArray(exposure) ? { args: exposure } : Object(exposure);
  const isWellFormed =
    Array.isArray(args) && args.every(isSchema) && (!('returns' in Object(exposure)) || isSchema(returns));
  if (isWellFormed && Object.keys(others).length === 0) return { name, args: new ArgumentList(args), returns };
  throw misuse(`${owner} has no schemas for ${name}. Give a list with one for each parameter, or { args, returns }.`);
}

/** What may leave of a result. */
export async function narrow({ name, returns }: RemoteMethod, result: unknown): Promise<unknown> {
  if (!returns) return result;
  const parsed = await safeParseAsync(returns, result);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.slice(0, 5).map(({ path, code }) => `${path.join('.') || 'the value'} (${code})`);
  throw new Error(`The result of ${name} does not fit its "returns" schema: ${faults.join(', ')}`);
}

/** Has the app's JSON converter write any value, even text, bytes or null, which a handler would send otherwise. */
export function asJson(value: unknown): object {
  const { toJSON } = Object(value);
  return { toJSON: () => (typeof toJSON === 'function' ? toJSON.call(value, '') : value) };
}
