import fc from 'fast-check';
import { argument, requestParam } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { post, receiverOf } from '../support/handlers.js';
import { inProcessOnly } from '../support/ways-in.js';
import { bytesOf, formDataOf, inPieces, MULTIPART, multipartOf } from '../support/wire.js';
import { forAll, soupOf } from './arbitraries.js';

inProcessOnly();

const receiveParameters = await receiverOf(argument((request) => request.getParameterMap()));
const receiveParts = await receiverOf(argument((request) => request.readParts()));
const DELIMITER = '\r\n--sample-boundary';
const nearBoundaries = soupOf('\r', '\n', '\r\n', '-', '--', 'y', DELIMITER.slice(0, -1), DELIMITER.slice(1)).filter(
  (text) => !`\r\n${text}`.includes(DELIMITER),
);

/** The bytes in pieces of these sizes, taken in turn. A size may be 0. */
function cutUp(bytes: Uint8Array, sizes: number[]) {
  const pieces = [];
  for (let start = 0; start < bytes.length; start += pieces.at(-1).length) {
    pieces.push(bytes.subarray(start, start + (sizes[pieces.length % (sizes.length + 1)] ?? 1)));
  }
  return ReadableStream.from(pieces);
}

test('fields and files that nearly hold the boundary make the round trip, however the body is cut', async () => {
  const parts = fc.array(fc.tuple(fc.boolean(), nearBoundaries), { maxLength: 4 });
  await forAll([parts, fc.array(fc.nat(90))], async (sent, sizes) => {
    const body = multipartOf(...sent.map(([isFile, text]) => [`name="a"${isFile ? '; filename="a"' : ''}`, text]));
    const { value } = await receiveParts(post(cutUp(body, sizes), MULTIPART));
    const received = value.map(async ({ content }) => [content instanceof File, await new Blob([content]).text()]);
    assert.equal(await Promise.all(received), sent);
  });
});

test('a body that ends anywhere before its closing boundary is a 400', async () => {
  const whole = multipartOf(['name="a"', 'x'], ['name="b"; filename="b"', 'y']);
  for (let end = 0; end < whole.length - 2; end++) {
    assert.is((await receiveParts(post(whole.subarray(0, end), MULTIPART))).status, 400, `${end} bytes`);
  }
});

test('any file makes the round trip with its name, however the body is cut', async () => {
  const receive = await receiverOf(requestParam('file', z.file()));
  const filename = soupOf('a', '报', '"', ';', ' ', '=', "'", '%', '.x', '😀', '*').filter(Boolean);
  const content = fc.oneof(fc.uint8Array(), soupOf('\r\n', '--', '\r', 'a').map(bytesOf));
  await forAll(
    [filename, content, fc.integer({ min: 1, max: 200 })],
    async (name, bytes, size) => {
      const encoded = new Response(formDataOf(['file', new File([bytes], name)]));
      const body = inPieces(new Uint8Array(await encoded.arrayBuffer()), size);
      const { value } = await receive(post(body, encoded.headers.get('content-type')));
      assert.is(value?.name, name);
      assert.ok(Buffer.from(await value.arrayBuffer()).equals(bytes));
    },
    200,
  );
});

test('no damage to a multipart body gives a 500 or a hang', async () => {
  const whole = multipartOf(
    ['name="a"\r\nContent-Type: text/plain; charset=GBK', 'x'],
    ['name="b"; filename="b"', 'y'],
  );
  const inserted = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    soupOf('\r\n', '--', '"', ';', ':', '\\', '*=', 'sample-boundary'),
  );
  await forAll(
    [fc.nat(whole.length), fc.nat(30), inserted],
    async (at, removed, piece) => {
      const body = bytesOf(whole.subarray(0, at), piece, whole.subarray(at + removed));
      assert.ok([200, 400, 415].includes((await receiveParameters(post(body, MULTIPART))).status));
    },
    600,
  );
});

test.run();
