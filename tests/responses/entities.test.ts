import { openAsBlob } from 'node:fs';
import { join } from 'node:path';
import { parse as parseDisposition } from 'content-disposition';
import { ResponseEntity } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { withServer } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { responseTo, startHandler } from '../support/handlers.js';
import { noise } from '../support/wire.js';

const CHANGED = new Date('2024-03-01T10:00:00.750Z');
const [BEFORE, THEN] = ['Fri, 01 Mar 2024 09:59:59 GMT', 'Fri, 01 Mar 2024 10:00:00 GMT'];
const DIGITS = new TextEncoder().encode('0123456789');
const statusOf = async (...args) => (await responseTo(...args)).status;
const versioned = (entity) => entity.eTag('v1').lastModified(CHANGED).cacheControl('max-age=3600');

test('each builder gives its status', async () => {
  const statuses = { ok: 200, accepted: 202, noContent: 204, badRequest: 400, notFound: 404, unprocessableEntity: 422 };
  for (const [builder, status] of Object.entries({ ...statuses, internalServerError: 500 })) {
    const response = await responseTo(ResponseEntity[builder]().build());
    assert.equal([response.status, await response.text()], [status, '']);
  }
  assert.equal([await statusOf(ResponseEntity.of(0)), await statusOf(ResponseEntity.of(null))], [200, 404]);
});

test('a location is encoded once, and headers keep all their values', async () => {
  const entity = ResponseEntity.created('/中?q=a%20b')
    .header('Link', '<a>', '<b>')
    .headers({ 'Set-Cookie': 'a=1' })
    .header('set-cookie', 'b=2')
    .body({ id: 1 });
  const response = await responseTo(entity);
  const { status, headers } = response;
  assert.equal([status, headers.get('location'), headers.get('link')], [201, '/%E4%B8%AD?q=a%20b', '<a>, <b>']);
  assert.equal(headers.getSetCookie(), ['a=1', 'b=2']);
  assert.equal(await response.json(), { id: 1 });
});

test('a step leaves the entity before it unchanged', () => {
  const shared = ResponseEntity.ok('a').eTag('v1');
  const changed = shared.eTag('v2').body('b');
  assert.equal([shared.getBody(), shared.getHeaders().get('etag')], ['a', '"v1"']);
  assert.equal([changed.getStatusCode(), changed.getBody(), changed.getHeaders().get('etag')], [200, 'b', '"v2"']);
});

test('a status, a header or a time that cannot be sent is refused at once', () => {
  assert.throws(() => ResponseEntity.status(99), /99/);
  assert.throws(() => ResponseEntity.ok().header('x-note', 'a\r\nb: c'), /line break/);
  assert.throws(() => ResponseEntity.ok().lastModified(new Date('never')), /date|time/i);
});

test('a status that forbids a body drops it', async () => {
  for (const status of [204, 205, 304]) {
    const response = await responseTo(ResponseEntity.status(status).body({ a: 1 }));
    assert.equal([response.status, await response.text()], [status, '']);
  }
});

const CONDITIONS = [
  [{ 'if-none-match': '"v1"' }, 304],
  [{ 'if-none-match': '"a,b", W/"v1"' }, 304],
  [{ 'if-none-match': '*' }, 304],
  [{ 'if-none-match': '"v0"', 'if-modified-since': THEN }, 200],
  [{ 'if-modified-since': THEN }, 304],
  [{ 'if-modified-since': BEFORE }, 200],
  [{ 'if-modified-since': 'yesterday' }, 200],
  [{ 'if-match': '"v1"', 'if-unmodified-since': BEFORE }, 200],
  [{ 'if-match': 'W/"v1"' }, 412],
  [{ 'if-unmodified-since': BEFORE }, 412],
  [{ 'if-none-match': '"v1"', range: 'bytes=0-1' }, 304],
];
for (const [headers, status] of CONDITIONS) {
  test(`${JSON.stringify(headers)} gets ${status}, whatever the body is`, async () => {
    for (const body of [{ a: 1 }, 'a', DIGITS, DIGITS.buffer, new Blob([DIGITS])]) {
      for (const method of ['GET', 'HEAD']) {
        assert.is(await statusOf(versioned(ResponseEntity.attachment(body, 'a')), headers, { method }), status);
      }
    }
  });
}

test('a 304 keeps the headers that a cache needs', async () => {
  const response = await responseTo(versioned(ResponseEntity.ok({})).varyBy('Cookie'), { 'if-none-match': '"v1"' });
  assert.equal(
    ['etag', 'cache-control', 'vary'].map((name) => response.headers.get(name)),
    ['"v1"', 'max-age=3600', 'Cookie'],
  );
});

test("an error that replaces an entity does not inherit the entity's Cache-Control", async () => {
  const cases = [
    [{}, { accept: 'text/csv' }, 406],
    [{}, { 'if-match': '"v0"' }, 412],
    [new Blob([DIGITS]), { range: 'bytes=50-' }, 416],
  ];
  for (const [body, headers, status] of cases) {
    const response = await responseTo(versioned(ResponseEntity.ok(body)), headers);
    assert.equal([response.status, response.headers.get('cache-control')], [status, null]);
  }
});

test('only a successful GET or HEAD is answered with 304', async () => {
  const headers = { 'if-none-match': '"v1"' };
  assert.is(await statusOf(versioned(ResponseEntity.ok('a')), headers, { method: 'PUT' }), 200);
  assert.is(await statusOf(versioned(ResponseEntity.notFound()), headers), 404);
});

const RANGES = [
  [{ range: 'bytes=2-4' }, 206, 'bytes 2-4/10', '234'],
  [{ range: 'bytes=7-' }, 206, 'bytes 7-9/10', '789'],
  [{ range: 'bytes=-2' }, 206, 'bytes 8-9/10', '89'],
  [{ range: 'bytes=8-99999999999999999999' }, 206, 'bytes 8-9/10', '89'],
  [{ range: 'bytes=-99' }, 206, 'bytes 0-9/10', '0123456789'],
  [{ range: 'bytes=0-0', 'if-range': '"v1"' }, 206, 'bytes 0-0/10', '0'],
  [{ range: 'bytes=0-0', 'if-range': THEN }, 206, 'bytes 0-0/10', '0'],
  [{ range: 'bytes=0-0', 'if-range': '"v0"' }, 200, null, '0123456789'],
  [{ range: 'bytes=0-0', 'if-range': 'W/"v1"' }, 200, null, '0123456789'],
  [{ range: 'bytes=0-1,4-5' }, 200, null, '0123456789'],
  [{ range: 'lines=1-2' }, 200, null, '0123456789'],
];
for (const [headers, ...expected] of RANGES) {
  test(`${JSON.stringify(headers)} gets ${expected[1] ?? 'everything'}`, async () => {
    for (const content of [DIGITS, new Blob([DIGITS])]) {
      const response = await responseTo(versioned(ResponseEntity.attachment(content, 'a.bin')), headers);
      assert.equal([response.status, response.headers.get('content-range'), await response.text()], expected);
      assert.is(response.headers.get('accept-ranges'), 'bytes');
    }
  });
}

test('a range past the end gets 416 with the size, and is no download', async () => {
  for (const range of ['bytes=10-', 'bytes=-0']) {
    const { status, headers } = await responseTo(ResponseEntity.attachment(DIGITS, 'a.bin'), { range });
    assert.equal([status, headers.get('content-range'), headers.get('content-disposition')], [416, 'bytes */10', null]);
  }
});

test("a download's name survives, with an ASCII fallback", async () => {
  for (const name of ['报告 "1".pdf', 'résumé.pdf', 'a;b, 100%25.txt', "it's 😀.txt", 'plain.txt']) {
    const header = (await responseTo(ResponseEntity.attachment(new File(['a'], name)))).headers.get(
      'content-disposition',
    );
    assert.match(header, /^attachment; filename=[ -~]+$/);
    assert.is(parseDisposition(header).parameters.filename, name);
  }
});

test("a download's name loses its folders and control characters", async () => {
  const { headers } = await responseTo(ResponseEntity.attachment('a', '../x\\a\r\nb.txt'));
  assert.is(parseDisposition(headers.get('content-disposition')).parameters.filename, 'a__b.txt');
});

test('a file on disk is sent with its length: whole, in a range, and for HEAD', async () => {
  const bytes = Buffer.from(noise(1_000_000));
  const path = join(folderWith({ 'a.bin': bytes }), 'a.bin');
  const app = await startHandler([], async () => ResponseEntity.attachment(await openAsBlob(path), 'a.bin'));
  await withServer(app, async (url) => {
    const cases = [
      [{}, 1_000_000, bytes],
      [{ headers: { range: 'bytes=300001-' } }, 699_999, bytes.subarray(300_001)],
      [{ headers: { range: 'bytes=5-9' } }, 5, bytes.subarray(5, 10)],
      [{ method: 'HEAD' }, 1_000_000, Buffer.alloc(0)],
    ];
    for (const [init, length, content] of cases) {
      const response = await fetch(url, init);
      assert.is(response.headers.get('content-length'), String(length));
      assert.ok(content.equals(Buffer.from(await response.arrayBuffer())));
    }
  });
});

test.run();
