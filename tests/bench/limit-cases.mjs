// The worst inputs that we know for each kind of binding. `share` is the part of the default limits that one uses.
import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import * as classic from 'zod';
import * as mini from 'zod/mini';

const z = classic;
const MIB = 1024 * 1024;
const bytes = (share) => Math.floor(2 * MIB * share) - 256;
const parameters = (share) => 10_000 * share;
const times = (count, make) => Array.from({ length: Math.floor(count) }, (_, index) => make(index));
const key = (index) => index.toString(36);

/** A JSON list of this row, as long as fits. */
const list = (row, size) => `[${times(size / (row.length + 1), () => row)}]`;
const record = (value, size) =>
  `{${times(size / (value.length + 9), (index) => `"_${key(index).padStart(3, '0')}":${value}`)}}`;
const nested = (levels, open, inner, close) => open.repeat(levels) + inner + close.repeat(levels);
const form = (share, field) => times(parameters(share), field).join('&');

const Row = z.object({ a: z.string(), b: z.string(), c: z.string(), d: z.string(), e: z.string() });
const ROW = '{"a":"","b":"","c":"","d":"","e":""}';
const Tree = z.object({
  name: z.string(),
  get children() {
    return z.array(Tree);
  },
});
const BRANCH = '{"name":"","children":[';
const LEAF = '{"name":"","children":[]}';
const Pair = z.lazy(() => z.object({ ...Row.shape, l: Pair.optional(), r: Pair.optional() }));
const pairs = (size, fields) => {
  const half = size > 2 * fields.length + 24 && pairs((size - fields.length - 12) / 2, fields);
  return half ? `{${fields}${fields && ','}"l":${half},"r":${half}}` : `{${fields}}`;
};
const expressionOf = (zod) => {
  const operation = (name) => zod.object({ args: zod.array(Expression), op: zod.literal(name) });
  const Expression = zod.lazy(() =>
    zod.union([operation('and'), operation('or'), zod.object({ field: zod.string() })]),
  );
  return Expression;
};
const expressions = (leaf) => (share) => list(nested(60, '{"op":"or","args":[', leaf, ']}'), bytes(share));
const Both = z.lazy(() => z.object({ next: Both.optional() }).and(z.object({ next: Both.optional(), n: z.int() })));
const Numbers = z.record(z.string(), z.int());
const positive = z.int().refine(async (number) => number > 0);
const Chain = z.lazy(() => z.object({ n: z.int(), a: Chain.optional() }));
export const Formatted = z.int();

/** Four files of this content, each as large as a file may be. */
const uploads =
  (content, boundary = 'b') =>
  (share) => {
    const head = Buffer.from(`--${boundary}\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n`);
    const part = [head, Buffer.alloc(50 * MIB * share - 256, content), Buffer.from('\r\n')];
    return Buffer.concat([...part, ...part, ...part, ...part, Buffer.from(`--${boundary}--\r\n`)]);
  };
const MULTIPART = 'multipart/form-data; boundary=b';

const json = (schema, worst, valid, more) => ({
  argument: 'body',
  type: 'application/json',
  schema,
  worst,
  valid,
  ...more,
});
const FORM = 'application/x-www-form-urlencoded';
const fields = (shape, worst, more) => ({ argument: 'command', type: FORM, schema: z.object(shape), worst, ...more });
const files = (content, boundary = 'b') =>
  fields({ file: z.array(z.file()) }, uploads(content, boundary), {
    type: `multipart/form-data; boundary=${boundary}`,
    status: 200,
    ordinary: uploads(randomBytes(65_536), boundary),
  });
const rows = (row) => (share) => list(row, bytes(share));
const records = (value) => (share) => record(value, bytes(share));

/**
 * `valid` gives JSON of the same size for zod alone; without it, nothing is allowed for zod. Zod gets the `reference`
 * schema where the case's own takes no input of that size, or would keep it busy for minutes, as an intersection does,
 * whose two sides it then gets in turn. An upload costs zod nothing, so it is compared with an `ordinary` one of the
 * same size.
 */
export const CASES = {
  'JSON: empty rows of five fields': json(z.array(Row), rows('{}'), rows(ROW)),
  'JSON: numbers that fail a check': json(z.array(z.int().min(1)), rows('0'), rows('1')),
  'JSON: numbers that fail an async rule': json(z.array(positive), rows('0')),
  'JSON: short lists that fail an async rule': json(z.array(z.array(positive)), rows('[0,0]')),
  'JSON: a record that fails an async rule': json(z.record(z.string(), positive), records('0'), records('1')),
  'JSON: a record of empty rows': json(z.record(z.string(), Row), records('{}'), records(ROW)),
  'JSON: wrong keys': json(z.record(z.uuid(), z.int()), records('1'), records('1'), { reference: Numbers }),
  'JSON: unknown keys in an intersection': json(
    z.strictObject({}).and(z.strictObject({})),
    records('1'),
    records('1'),
    { reference: Numbers },
  ),
  'JSON: an intersection of records': json(
    z.record(z.string(), z.int()).and(z.looseObject({})),
    records('1'),
    records('1'),
    { status: 200, reference: Numbers.pipe(z.looseObject({})) },
  ),
  'JSON: rows that `catch` replaces': json(
    z.array(z.array(Row).catch([])),
    rows(list('{}', 3000)),
    rows(list(ROW, 3000)),
    { status: 200 },
  ),
  'JSON: wrong dates in a set': json(
    z.set(z.date()),
    (share) => `[${times(bytes(share) / 8, (index) => `"_${key(index)}"`)}]`,
  ),
  'JSON: the longest bigints': json(z.array(z.bigint()), rows(`"${'9'.repeat(4096)}"`), undefined, { status: 200 }),
  'JSON: wrong leaves, 60 levels down': json(
    Tree,
    (share) => nested(60, BRANCH, list('1', bytes(share) - 2000).slice(1, -1), ']}'),
    (share) => nested(60, BRANCH, list(LEAF, bytes(share) - 2000).slice(1, -1), ']}'),
  ),
  'JSON: a binary tree of empty rows': json(
    Pair,
    (share) => pairs(bytes(share), ''),
    (share) => pairs(bytes(share), ROW.slice(1, -1)),
  ),
  'JSON: recursive unions': json(z.array(expressionOf(z)), expressions('1'), expressions('{"field":""}')),
  'JSON: recursive unions, valid, `zod/mini`': json(
    mini.array(expressionOf(mini)),
    expressions('{"field":""}'),
    expressions('{"field":""}'),
    { status: 200, reference: z.array(expressionOf(z)) },
  ),
  'JSON: recursive intersections': json(z.array(Both), rows(nested(120, '{"next":', '{}', '}'))),
  'JSON: `z.json()`, nested to the limit': json(
    z.json(),
    rows(nested(120, '[', '', ']')),
    rows(nested(120, '[', '', ']')),
    { status: 200 },
  ),
  'lines of JSON: empty rows': json(z.array(Row), (share) => '{}\n'.repeat(bytes(share) / 3), rows(ROW), {
    type: 'application/x-ndjson',
  }),
  'gzip: 1,000 times the limit': json(
    z.array(Row),
    (share) => Buffer.concat(times(1900 * share, () => gzipSync(Buffer.alloc(MIB, ' ')))),
    undefined,
    { encoding: 'gzip', status: 413 },
  ),
  'form: empty rows of five fields': fields({ r: z.array(Row) }, (share) => form(share, (index) => `r[${index}].x=`)),
  'form: values split at commas': fields({ r: z.array(z.array(z.int())) }, (share) =>
    form(share, () => `r=${'x,'.repeat(100)}`),
  ),
  'form: split values that fail an async rule': fields({ r: z.array(z.array(positive.or(z.null()))) }, (share) =>
    form(share, () => `r=${'0,'.repeat(9)}0`),
  ),
  'form: values that a formatter refuses': fields({ r: z.array(z.array(Formatted)) }, (share) =>
    form(share, () => `r=${'x,'.repeat(100)}`),
  ),
  'form: digits of another script': fields({ r: z.array(z.array(z.int())) }, (share) =>
    form(share, () => `r=${'٩٩٩٩٩٩٩٩x,'.repeat(10)}`),
  ),
  'form: the deepest names': fields({ r: z.array(Chain) }, (share) =>
    form(share, (index) => `r[${index}]${'.a'.repeat(30)}=`),
  ),
  'form: deep groups left blank': fields({ r: z.array(Chain) }, (share) =>
    times(990 * share, (index) => `r[${index}]${'.a'.repeat(29)}.n=`).join('&'),
  ),
  'form: recursive unions': fields({ r: z.array(expressionOf(z)) }, (share) =>
    times(1000 * share, (index) => `r[${index}]${'.args[0]'.repeat(14)}.x=a`).join('&'),
  ),
  'form: one long name over wrong rows': fields(
    { r: z.record(z.string(), z.array(z.int())) },
    (share) => `r[${'k'.repeat(bytes(share) - 20_000)}]=${'x,'.repeat(9000)}`,
  ),
  'form: broken escapes': fields({ n: z.int() }, (share) => `n=%${'%41a'.repeat(bytes(share) / 4)}`),
  'form: escapes in GBK': fields({ n: z.int() }, (share) => form(share, () => `n=${'%B0%A1'.repeat(34)}`), {
    type: `${FORM}; charset=GBK`,
  }),
  'parameter: indexed rows': {
    argument: 'parameter',
    type: FORM,
    schema: z.array(Row),
    worst: (share) => form(share, (index) => `r[${index}].x=`),
  },
  'multipart: files of hyphens': files('-'),
  'multipart: files of near boundaries': files('\r\n--c'),
  'multipart: the longest near boundaries': files(`\r\n--c${'b'.repeat(69)}`, 'b'.repeat(70)),
  'multipart: the longest part headers': fields(
    { n: z.int() },
    (share) =>
      `${times(1000 * share, () => `--b\r\nContent-Disposition: form-data; name="n"${`\r\na:${' '.repeat(250)}`.repeat(31)}\r\n\r\nx\r\n`).join('')}--b--\r\n`,
    { type: MULTIPART },
  ),
};
