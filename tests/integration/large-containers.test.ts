import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { json, keyed, LaterPositive, Positive, steps, times } from '../binding/counting.js';
import { codesOf } from '../support/handlers.js';

const MANY = 12_000;

for (const [timing, Leaf] of Object.entries({ '': Positive, 'async ': LaterPositive })) {
  const zeros = times(MANY, () => 0);
  const toMap = (object) => new Map(Object.entries(object));
  const CONTAINERS = {
    'a list': [z.array(Leaf), zeros],
    'a list of lists': [z.array(z.array(Leaf)), times(MANY / 2, () => [0, 0])],
    'a set': [z.set(Leaf), times(MANY, (index) => -index)],
    'a tuple': [z.tuple([Leaf], Leaf), zeros],
    'a record': [z.record(z.string(), Leaf), keyed(MANY, 0)],
    'a map': [z.preprocess(toMap, z.map(z.string(), Leaf)), keyed(MANY, 0)],
    'a catchall': [z.object({}).catchall(Leaf), keyed(MANY, 0)],
    'a property check': [z.any().check(z.property('rows', z.array(Leaf))), { rows: zeros }],
    'the far side of a pipe': [z.any().pipe(z.lazy(() => z.array(Leaf))), zeros],
  };
  for (const [name, [schema, input]] of Object.entries(CONTAINERS)) {
    test(`${name} stops once 1,000 ${timing}rules have failed`, async () => {
      assert.is((await json(schema, input)).errors.length, 1000);
      assert.ok(steps < 2000, `${steps} steps`);
    });
  }
}

test('large containers with async rules give what zod gives, and the right index', async () => {
  const ones = times(5000, () => 1);
  const Declared = z.object({ k4999: z.int() }).catchall(LaterPositive);
  for (const [schema, input] of [
    [z.tuple([z.string()], Positive), ['a', ...ones]],
    [Declared, keyed(5000, 1)],
  ])
    assert.equal((await json(schema, input)).value, input);
  assert.equal(codesOf((await json(z.array(LaterPositive), [...ones, 0])).errors), ['[5000]: custom']);
  assert.equal([codesOf((await json(z.array(LaterPositive).max(10), ones)).errors), steps], [[': too_big'], 0]);
});

test.run();
