import fc from 'fast-check';
import { modelAttribute, requestBody } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as classic from 'zod';
import * as mini from 'zod/mini';
import { FORM, JSON_TYPE, post, receiverOf } from '../support/handlers.js';
import { inProcessOnly } from '../support/ways-in.js';
import { fieldsOf, inputOf, schemaOf, seeded, shapes, sizeOf } from './generated-schemas.js';

inProcessOnly();

const RUNS = Number(process.env.PROPERTY_RUNS ?? 15);

const WAYS = {
  JSON: { argument: requestBody, request: (input) => post(JSON.stringify(input), JSON_TYPE) },
  'a form': {
    argument: (schema) => modelAttribute('form', schema),
    request: (input) => post(String(new URLSearchParams(fieldsOf(input))), FORM),
  },
};

const cases = fc.record({
  shape: shapes,
  z: fc.constantFrom('zod', 'zod/mini'),
  isAsync: fc.boolean(),
  wrong: fc.constantFrom(0, 0.05, 0.9),
  seed: fc.nat(),
});
const ZODS = { zod: classic, 'zod/mini': mini };

const distinct = (names) => [...new Set(names)].sort();

function nameOf({ path }) {
  return path.map((step, index) => (typeof step === 'number' ? `[${step}]` : index ? `.${step}` : step)).join('');
}

for (const [way, { argument, request }] of Object.entries(WAYS)) {
  test(`for ${way}, the value or the wrong fields are those that zod gives`, async () => {
    const property = fc.asyncProperty(cases, async ({ shape, z, isAsync, wrong, seed }) => {
      const schema = schemaOf(ZODS[z], shape, (verdict) => (isAsync ? Promise.resolve(verdict) : verdict));
      const send = await receiverOf(argument(schema));
      const reference = schemaOf(classic, shape, (verdict) => verdict);
      const random = seeded(seed);
      for (const size of [5, 15, 25]) {
        const input = inputOf(shape, random, { size, width: 3, wrong });
        const [ours, zods] = [await send(request(input)), reference.safeParse(input)];
        assert.is(ours.status, zods.success ? 200 : 400, JSON.stringify(input));
        if (zods.success) assert.equal(ours.value, zods.data);
        else assert.equal(distinct(ours.errors.map(({ field }) => field)), distinct(zods.error.issues.map(nameOf)));
      }
    });
    await fc.assert(property, { seed: 11, numRuns: RUNS });
  });

  test(`for ${way}, the rules run a number of times that grows with the input, and no faster`, async () => {
    const property = fc.asyncProperty(cases, async ({ shape, z, isAsync, wrong, seed }) => {
      const input = inputOf(shape, seeded(seed), { size: 400, width: seed % 2 ? 1 : 30, wrong });
      const allowed = 2 * sizeOf(shape) * sizeOf(input);
      let steps = 0;
      const step = (verdict) => {
        if (++steps > allowed) throw new Error(`More than ${allowed} steps`);
        return isAsync ? Promise.resolve(verdict) : verdict;
      };
      const { status, errors } = await (await receiverOf(argument(schemaOf(ZODS[z], shape, step))))(request(input));
      assert.ok(steps <= allowed, `${steps} steps`);
      assert.ok(status === 200 || (wrong > 0 && status === 400 && errors.length <= 1000), `status ${status}`);
    });
    await fc.assert(property, { seed: 12, numRuns: RUNS });
  });
}

test.run();
