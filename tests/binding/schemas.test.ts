import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as classic from 'zod';
import * as mini from 'zod/mini';
import { formOf } from '../support/handlers.js';

class Refusal {
  constructor(readonly code: string) {}
}
const REQUIRED = new Refusal('required');
const MISMATCH = new Refusal('typeMismatch');
const ABSENT = '(absent)';

/** A rule, a schema for the field `x`, and what each text gives. */
function rulesFor(z) {
  const dateCodec = z.codec(z.iso.date(), z.date(), {
    decode: (text) => new Date(text),
    encode: (date) => date.toISOString().slice(0, 10),
  });
  const split = z.transform((text) => text.split(' '));
  const withoutDots = (text) => text?.replaceAll('.', '');
  const isFree = z.refine(async (name) => name !== 'taken');
  return [
    ['a string is kept as typed', z.string(), { ' a b ': ' a b ', '': '', '007': '007', [ABSENT]: REQUIRED }],
    ['an integer is trimmed and may have a sign', z.int(), { ' 42 ': 42, '-7': -7, '+7': 7, '007': 7 }],
    ['an integer is only digits', z.int(), { '1.5': MISMATCH, '0x10': MISMATCH, '1e3': MISMATCH, '12a': MISMATCH }],
    ['a blank number is missing, never 0', z.int(), { '': REQUIRED, ' ': REQUIRED, [ABSENT]: REQUIRED }],
    ['a blank optional number is undefined', z.optional(z.number()), { '': undefined, ' ': undefined, 0: 0 }],
    ['an integer is never rounded', z.int(), { '9007199254740993': MISMATCH, '9007199254740991': 2 ** 53 - 1 }],
    ['a bigint takes any whole number', z.bigint(), { '9007199254740993': 2n ** 53n + 1n, '1.0': MISMATCH }],
    ['a decimal has a point or an exponent', z.number(), { '1.5': 1.5, '.5': 0.5, '1e3': 1000, '-0.25': -0.25 }],
    ['a decimal is finite', z.number(), { NaN: MISMATCH, Infinity: MISMATCH, '1e999': MISMATCH, '1,5': MISMATCH }],
    ['checks see the converted value', z.int().check(z.gte(18)), { 17: new Refusal('too_small'), 18: 18, x: MISMATCH }],
    ['a boolean is true as a browser or Spring says it', z.boolean(), { on: true, TRUE: true, yes: true, 1: true }],
    ['a boolean is false when it says so', z.boolean(), { false: false, off: false, 0: false, maybe: MISMATCH }],
    ['an unticked required boolean is false', z.boolean(), { [ABSENT]: false }],
    ['an unticked optional boolean is undefined', z.optional(z.boolean()), { [ABSENT]: undefined }],
    ['a box that must be ticked is a literal', z.literal(true), { on: true, off: MISMATCH, [ABSENT]: REQUIRED }],
    ['an enum takes its values exactly', z.enum(['red', 'blue']), { red: 'red', RED: MISMATCH, '': REQUIRED }],
    ['a numeric enum takes its numbers', z.enum({ low: 1, high: 2 }), { 2: 2, 3: MISMATCH }],
    ['a literal keeps its type', z.literal([10, 'all', 5n]), { 10: 10, all: 'all', 5: 5n, 11: MISMATCH }],
    ['an empty optional e-mail address is undefined', z.optional(z.email()), { '': undefined, ' ': undefined }],
    ['a format is checked', z.email(), { 'a@example.org': 'a@example.org', a: new Refusal('invalid_format') }],
    ['an empty string that the schema refuses is missing', z.string().check(z.minLength(1)), { '': REQUIRED }],
    ['a template literal is text', z.templateLiteral([z.int(), 'px']), { '3px': '3px', '': REQUIRED }],
    ['a nullable field left empty is null', z.nullable(z.int()), { '': null, [ABSENT]: null, 3: 3, null: MISMATCH }],
    ['a union with null is nullable', z.union([z.int(), z.null()]), { '': null, 3: 3 }],
    ['a nullish field left empty is undefined', z.nullish(z.int()), { '': undefined, [ABSENT]: undefined }],
    ['a default fills an empty field', z._default(z.int(), 20), { '': 20, [ABSENT]: 20, 0: 0, x: MISMATCH }],
    ['a prefault goes through the schema', z.prefault(z.pipe(z.string(), split), 'a b'), { [ABSENT]: ['a', 'b'] }],
    ['catch replaces what does not convert', z.catch(z.int(), 1), { x: 1, '': 1, [ABSENT]: 1, 5: 5 }],
    ['nonoptional makes a field required again', z.nonoptional(z.optional(z.int())), { '': REQUIRED, 1: 1 }],
    ['a lazy schema is walked', z.lazy(() => z.int()), { 3: 3, x: MISMATCH }],
    ['a readonly schema is walked', z.readonly(z.array(z.int())), { '1,2': [1, 2] }],
    [
      'a union takes the first option that fits',
      z.union([z.int(), z.boolean(), z.string()]),
      { 1: 1, on: true, a: 'a' },
    ],
    ['a union refuses what fits no option', z.union([z.int(), z.literal('all')]), { some: MISMATCH, '': REQUIRED }],
    ['a union may allow the empty string', z.union([z.email(), z.literal('')]), { '': '' }],
    ['a pipe is fed what its first schema wants', z.pipe(z.int(), z.transform(String)), { '07': '7', x: MISMATCH }],
    ['a codec decodes', dateCodec, { '2024-02-29': new Date('2024-02-29'), '': REQUIRED }],
    ['stringbool reads its own words', z.stringbool(), { enabled: true, n: false, maybe: MISMATCH }],
    ['an unticked stringbool is false', z.stringbool(), { [ABSENT]: false }],
    ['coerce does not turn an empty number into 0', z.coerce.number(), { 3: 3, '': REQUIRED, x: MISMATCH }],
    ['coerce does not turn other words into true', z.coerce.boolean(), { false: false, on: true, maybe: MISMATCH }],
    ['coerce does not turn a missing string into text', z.coerce.string(), { a: 'a', [ABSENT]: REQUIRED }],
    ['preprocess gets the text', z.pipe(z.transform(withoutDots), z.string()), { '1.000': '1000' }],
    ['unknown gets the text', z.unknown(), { 3: '3' }],
    ['an async refinement is awaited', z.string().check(isFree), { free: 'free', taken: new Refusal('custom') }],
    ['a date is ISO, and UTC without an offset', z.date(), { '2024-02-29T08:30': new Date('2024-02-29T08:30Z') }],
    ['a date keeps its offset', z.date(), { '2024-02-29T08:30:15.5+05:30': new Date('2024-02-29T03:00:15.500Z') }],
    ['a date never rolls over', z.date(), { '2023-02-29': MISMATCH, '2024-01-01T24:30': MISMATCH, '': REQUIRED }],
    ['a date is never guessed', z.date(), { '01/02/2024': MISMATCH, 1: MISMATCH, 'March 1': MISMATCH }],
    ['text is no file', z.file(), { 'photo.png': MISMATCH, '': REQUIRED }],
  ];
}

for (const [flavour, z] of Object.entries({ zod: classic, 'zod/mini': mini })) {
  for (const [rule, schema, cases] of rulesFor(z)) {
    test(`${flavour}: ${rule}`, async () => {
      const form = await formOf(z.object({ x: schema }));
      for (const [text, expected] of Object.entries(cases)) {
        const body = text === ABSENT ? 'other=1' : `x=${encodeURIComponent(text)}`;
        if (expected instanceof Refusal) assert.equal(await form.errors(body), [`x: ${expected.code}`], body);
        else assert.equal((await form.value(body)).x, expected, body);
      }
    });
  }
}

test.run();
