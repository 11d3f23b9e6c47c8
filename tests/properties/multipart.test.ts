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

test('a boundary of any length is found at any offset, after content that is much like it', async () => {
  const pieces = fc.array(fc.tuple(fc.nat(75), fc.constantFrom('\r', 'x', '\r\r', 'x'.repeat(150))), { maxLength: 30 });
  await forAll([fc.stringMatching(/^[b-]{1,70}$/, { size: 'large' }), pieces], async (boundary, near) => {
    const delimiter = `\r\n--${boundary}`;
    const text = near.map(([length, filler]) => delimiter.slice(0, length % delimiter.length) + filler).join('');
    const part = `${delimiter}\r\nContent-Disposition: form-data; name="a"\r\n\r\n${text}`;
    const body = `${part}${part}${delimiter}--${' '.repeat(100)}`;
    const { value } = await receiveParameters(post(body, `multipart/form-data; boundary=${boundary}`));
    assert.equal(value.get('a'), [text, text]);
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
