import fc from 'fast-check';
import { ResponseEntity, requestBody, requestHeader } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { FORM, JSON_TYPE, post, receiverOf, startHandler } from '../support/handlers.js';
import { inProcessOnly } from '../support/ways-in.js';
import { bytesOf } from '../support/wire.js';
import { forAll, soupOf } from './arbitraries.js';

inProcessOnly();

const TYPES = [JSON_TYPE, 'text/csv', 'application/xml'];
const PIECES = [
  '*/*',
  'text/*',
  'application/*+json',
  FORM,
  'multipart/form-data',
  '/',
  '*',
  '+json',
  ';',
  ',',
  ' ',
  '"',
];
const PARAMETERS = [';q=', '0', '0.5', '-1', 'NaN', ';charset=', 'GBK', ';boundary=', ';__proto__=', '\\', 'é'];
const header = fc
  .tuple(fc.constantFrom('', ...TYPES, ...PIECES), soupOf(...TYPES, ...PIECES, ...PARAMETERS))
  .map((parts) => parts.join(''));
const quotable = soupOf('a', ';', ',', '"', '\\', '=', ' ', 'charset=GBK', 'q=0');
const quoted = (text: string) => `"${text.replace(/["\\]/g, '\\$&')}"`;

const hooks = {
  configureMessageConverters: (registry) =>
    registry.add({ supportedMediaTypes: TYPES.slice(1), write: (_, type) => type }),
};
const negotiator = await startHandler([], () => [1], { hooks });

test('no Content-Type gives a 500', async () => {
  for (const mapping of ['/', { path: '/', consumes: ['application/*', '!application/xml'] }]) {
    const receive = await receiverOf(requestBody(z.record(z.string(), z.string())), { mapping });
    await forAll([header], async (type) => {
      assert.ok([200, 400, 415].includes((await receive(post(bytesOf('{}'), type))).status));
    });
  }
});

test('any Accept header gets a 406, or a type without wildcards', async () => {
  await forAll(
    [header],
    async (accept) => {
      const { status, headers } = await negotiator.request('/', { headers: { accept } });
      if (status !== 406) assert.match(`${status} ${headers.get('content-type')}`, /^200 \w+\/(?!\*[+;]|\*$)\S/);
    },
    1000,
  );
});

test('the offered type with the highest quality wins, whatever the order, case and other parameters', async () => {
  const qualities = fc.uniqueArray(fc.nat(1000), { minLength: 3, maxLength: 3 });
  const order = fc.shuffledSubarray(TYPES, { minLength: 3 });
  await forAll([order, qualities, quotable], async (types, weights, note) => {
    const entries = types.map(
      (type, index) => `${type.toUpperCase()} ;note=${quoted(note)}; Q=${weights[index] / 1000}`,
    );
    const { headers } = await negotiator.request('/', { headers: { accept: entries.join(' , ') } });
    assert.is(headers.get('content-type').split(';')[0], types[weights.indexOf(Math.max(...weights))]);
  });
});

test('the charset is found behind any quoted parameter', async () => {
  const receive = await receiverOf(requestBody());
  await forAll([quotable], async (note) => {
    const type = `text/plain; note=${quoted(note)} ; CHARSET="windows-1252"`;
    assert.is((await receive(post(bytesOf([0x80]), type))).value, '€');
  });
});

test("a response type's parameters make the round trip when the charset is added", async () => {
  const app = await startHandler([requestHeader('x-type')], (type) => ResponseEntity.ok('a').contentType(type));
  await forAll([quotable], async (note) => {
    const type = `text/plain; note=${quoted(` ${note}`)}`;
    const { headers } = await app.request('/', { headers: { 'x-type': type } });
    assert.is(headers.get('content-type'), `${type}; charset=UTF-8`);
  });
});

test.run();
