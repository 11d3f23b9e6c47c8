// Schemas and inputs for them, made from a seed. A shape describes both, so that inputs are mostly near to valid.
import fc from 'fast-check';

const LEAVES = ['int', 'word', 'colour', 'even'];
const KEYS = ['a', 'b', 'c'];

/** `self` stands for the whole schema. It occurs only where an input can end: in a list, a record or an optional member. */
export const shapes = fc.letrec((tie) => {
  const self = fc.constant({ kind: 'self' });
  const nested = fc.oneof(self, tie('any'));
  const member = fc.oneof(
    tie('any'),
    nested.map((of) => ({ kind: 'optional', of })),
  );
  const object = fc.array(member, { minLength: 1, maxLength: 3 }).map((members) => ({ kind: 'object', members }));
  return {
    object,
    root: fc.oneof(object, tie('union'), tie('tagged'), tie('both')),
    union: fc.array(object, { minLength: 2, maxLength: 3 }).map((options) => ({ kind: 'union', options })),
    tagged: fc.tuple(object, object).map((options) => ({ kind: 'tagged', options })),
    both: object.map((of) => ({ kind: 'both', of })),
    any: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...LEAVES).map((kind) => ({ kind })),
      nested.map((of) => ({ kind: 'list', of })),
      nested.map((of) => ({ kind: 'record', of })),
      object.map((of) => ({ kind: 'piped', of })),
      tie('root'),
    ),
  };
}).root;

/** @param step is called whenever a value is checked. If it gives a promise, the rules are asynchronous. */
export function schemaOf(z, root, step) {
  const object = ({ members }, more = {}) =>
    z.object({ ...Object.fromEntries(members.map((member, index) => [KEYS[index], make(member)])), ...more });
  const counted = (test = (_value) => true) => z.refine((value) => step(test(value)));
  const makers = {
    int: () => z.int().check(counted()),
    even: () => z.int().check(counted((value) => value % 2 === 0)),
    word: () => z.string().check(z.minLength(2), counted()),
    colour: () => z.enum(['red', 'blue']),
    self: () => self,
    optional: ({ of }) => z.optional(make(of)),
    list: ({ of }) => z.array(make(of)),
    record: ({ of }) => z.record(z.string(), make(of)),
    object,
    piped: ({ of }) => z.pipe(make(of), z.any().check(counted())),
    union: ({ options }) => z.union(options.map((option, index) => object(option, { tag: z.literal(`t${index}`) }))),
    tagged: ({ options }) =>
      z.discriminatedUnion(
        'tag',
        options.map((option, index) => object(option, { tag: z.literal(`t${index}`) })),
      ),
    both: ({ of }) => z.intersection(object(of), object(of, { extra: makers.int() })),
  };
  const make = (shape) => makers[shape.kind](shape);
  const self = z.lazy(() => whole);
  const whole = make(root);
  return whole;
}

/**
 * An input that a form can also say: no list, record or group in it is empty, unless it is required.
 * @param random gives numbers from 0 to 1
 */
export function inputOf(root, random, { size, width, wrong }) {
  let left = size;
  const pick = (items) => items[Math.floor(random() * items.length)];
  const object = ({ members }, depth, more = {}) => {
    const entries = members.map((member, index) => [KEYS[index], make(member, depth + 1)]);
    return { ...Object.fromEntries(entries.filter(([, value]) => value !== undefined)), ...more };
  };
  const rows = (of, depth) => {
    const found = [];
    for (let count = 1 + Math.floor(random() * width); count > 0 && left > 0 && depth < 20; count--) {
      const row = make(of, depth + 1);
      if (hasText(row)) found.push(row);
    }
    return found;
  };
  const option = ({ options }, depth) => {
    const index = Math.floor(random() * options.length);
    return object(options[index], depth, { tag: `t${index}` });
  };
  const leaf = (right, others) => () => pick(random() < wrong ? others : right);
  const makers = {
    int: leaf([1, 20], ['many']),
    even: leaf([2, 40], [3, 'many']),
    word: leaf(['ab', 'xyz'], ['a']),
    colour: leaf(['red', 'blue'], ['green']),
    self: (_, depth) => make(root, depth),
    optional: ({ of }, depth) => [left > 0 && depth < 20 && random() < 0.9 ? make(of, depth) : undefined].find(hasText),
    list: ({ of }, depth) => rows(of, depth),
    record: ({ of }, depth) => Object.fromEntries(rows(of, depth).map((row, index) => [`k${index}`, row])),
    object,
    piped: ({ of }, depth) => object(of, depth),
    union: option,
    tagged: option,
    both: ({ of }, depth) => object(of, depth, { extra: makers.int() }),
  };
  const make = (shape, depth) => {
    left--;
    return makers[shape.kind](shape, depth);
  };
  return make(root, 0);
}

/** The fields of a form that says the input. */
export function fieldsOf(input, name = ''): [string, string][] {
  if (input === undefined) return [];
  if (typeof input !== 'object') return [[name, String(input)]];
  const nameOf = (key) => (Array.isArray(input) ? `${name}[${key}]` : name ? `${name}.${key}` : key);
  return Object.entries(input).flatMap(([key, member]) => fieldsOf(member, nameOf(key)));
}

function hasText(input): boolean {
  return typeof input === 'object' ? Object.values(input).some(hasText) : input !== undefined;
}

/** How many values an input or a shape has. */
export function sizeOf(value): number {
  return typeof value === 'object' ? Object.values(value).reduce((sum, member) => sum + sizeOf(member), 1) : 1;
}

export function seeded(seed: number) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
