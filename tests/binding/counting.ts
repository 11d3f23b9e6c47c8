// Schemas that count how many values they check, and large inputs for them.
import { requestBody } from 'hono-webmvc';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { JSON_TYPE, post, receiverOf } from '../support/handlers.js';

export let steps = 0;
const counted = (verdict) => {
  assert.ok(++steps < 100_000, 'The work has no end');
  return verdict;
};
export const Positive = z.int().refine((n) => counted(n > 0));
export const LaterPositive = z.int().refine(async (n) => counted(n > 0));
export const times = (count: number, make) => Array.from({ length: count }, (_, index) => make(index));
export const keyed = (count: number, value) => Object.fromEntries(times(count, (index) => [`k${index}`, value]));
export const nested = (levels: number, wrap, inner) => times(levels, () => 0).reduce(wrap, inner);

export async function sent(argument, init, path?) {
  const receive = await receiverOf(argument);
  steps = 0;
  return receive(init, path);
}
export const json = (schema, value) => sent(requestBody(schema), post(JSON.stringify(value), JSON_TYPE));
