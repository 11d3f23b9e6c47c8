import { randomBytes } from 'node:crypto';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { requestBody, requestParam } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { assertRefused, FORM, JSON_TYPE, post, receiverOf } from '../support/handlers.js';
import { MULTIPART, multipartOf } from '../support/wire.js';

const json = await receiverOf(requestBody(z.object({ text: z.string() })));
const field = await receiverOf(requestParam('text'));
const coded = (body, coding = 'gzip', type = JSON_TYPE) => post(body, type, { 'content-encoding': coding });
const TEXT = '{"text":"é"}';

test('JSON is read from gzip and from deflate, with or without its wrapper', async () => {
  const codings = [
    ['gzip', gzipSync],
    ['X-Gzip', gzipSync],
    ['deflate', deflateSync],
    ['deflate', deflateRawSync],
  ];
  for (const [coding, compress] of codings)
    assert.equal((await json(coded(compress(TEXT), coding))).value, { text: 'é' });
  const text = randomBytes(100_000).toString('hex');
  assert.is((await json(coded(gzipSync(JSON.stringify({ text }))))).value.text, text);
});

test('text, a form and an upload are decompressed too, and bytes stay as they were sent', async () => {
  assert.is((await (await receiverOf(requestBody()))(coded(gzipSync(TEXT)))).value, TEXT);
  assert.is((await field(coded(gzipSync('text=%C3%A9'), 'gzip', FORM))).value, 'é');
  assert.is((await field(coded(gzipSync(multipartOf(['name="text"', 'é'])), 'gzip', MULTIPART))).value, 'é');
  const bytes = await receiverOf(requestBody(z.instanceof(Uint8Array)));
  assert.equal([...(await bytes(coded(gzipSync(TEXT)))).value], [...gzipSync(TEXT)]);
});

test('what a body grows to obeys maxBodySize', async () => {
  const bomb = gzipSync(Buffer.alloc(20_000_000, ' '));
  assertRefused(await json(coded(bomb)), 413, /decompressed body .* \(maxBodySize\)/);
  for (const type of [FORM, MULTIPART]) assertRefused(await field(coded(bomb, 'gzip', type)), 413, /decompressed/);
});

test('broken gzip is a 400, and a coding that we lack a 415 that names it', async () => {
  assertRefused(await json(coded(gzipSync(TEXT).subarray(0, 15))), 400, /not valid gzip/);
  assertRefused(await json(coded(gzipSync('{'))), 400, /not valid JSON/);
  assertRefused(await json(coded(brotliCompressSync(TEXT), 'br')), 415, /encoding br/);
  assertRefused(await field(coded(Uint8Array.of(0x8b, 0xff), 'br', FORM)), 415, /encoding br/);
});

test('a body that is not compressed is read whatever its label', async () => {
  for (const coding of ['identity', 'UTF-8', 'gzip', 'deflate'])
    assert.is((await json(coded(TEXT, coding))).status, 200, coding);
});

test.run();
