import { randomBytes, randomUUID } from 'node:crypto';
import * as assert from 'uvu/assert';
import { requestAndLeave } from './server-suite.js';
import { eventually } from './waiting.js';

const MIB = 1024 * 1024;

function uploadOf(bytes: Uint8Array, name = 'sample.bin') {
  const body = new FormData();
  body.set('file', new File([bytes], name));
  return { method: 'POST', body };
}

/**
 * Declares the tests that portable-app.ts passes on every runtime. `server()` has the `url` and the `output()`.
 * `chunksStreams` is for a runtime that drops the Content-Length of a streamed body.
 */
export function checkPortableApp(test, server, { chunksStreams = false } = {}) {
  const send = (path, init?) => fetch(server().url + path, init);
  const notesOf = async (note) => (await send(`/notes?of=${note}`)).json();
  const noted = (note, event) =>
    eventually(async () => {
      const events = await notesOf(note);
      return events.includes(event) && events;
    }, `the event "${event}"`);

  test('a request-scoped bean closes after a response, and after an error', async () => {
    for (const [path, status] of Object.entries({ '/plain': 200, '/broken': 500 })) {
      const note = randomUUID();
      assert.is((await send(`${path}?note=${note}`)).status, status);
      assert.equal(await noted(note, 'closed'), ['handled', 'closed']);
    }
  });

  test('a request-scoped bean closes though the client left while the handler ran', async () => {
    const [note, until] = [randomUUID(), randomUUID()];
    await requestAndLeave(`${server().url}/deserted?note=${note}&until=${until}`, () => noted(note, 'began'));
    await send(`/plain?note=${until}`);
    assert.equal(await noted(note, 'closed'), ['began', 'handled', 'closed']);
  });

  test('a task given to waitUntil outlives the response', async () => {
    const note = randomUUID();
    assert.is((await send(`/task?note=${note}`)).status, 200);
    await noted(note, 'task done');
  });

  test('a large upload comes back byte for byte, under its name', async () => {
    const bytes = randomBytes(32 * MIB);
    const response = await send('/file', uploadOf(bytes, '报告.bin'));
    assert.match(response.headers.get('content-disposition'), encodeURIComponent('报告.bin'));
    assert.is(response.headers.get('content-length'), chunksStreams ? null : String(bytes.length));
    assert.ok(bytes.equals(Buffer.from(await response.arrayBuffer())));
  });

  test('a body over its limit gets a 413, with or without Content-Length', async () => {
    const text = 'x'.repeat(1001);
    for (const body of [text, new Blob([text]).stream()]) {
      const response = await send('/text', { method: 'POST', body, duplex: 'half' });
      assert.match(`${response.status} ${await response.text()}`, /^413 .*maxBodySize/);
    }
    const response = await send('/file', uploadOf(new Uint8Array(40 * MIB + 1)));
    assert.match(`${response.status} ${await response.text()}`, /^413 .*maxFileSize/);
  });

  test('a large download arrives whole, and its bean closes after the last byte', async () => {
    const note = randomUUID();
    const bytes = Buffer.from(await (await send(`/download?mebibytes=64&note=${note}`)).arrayBuffer());
    assert.ok(bytes.equals(Buffer.concat(Array.from({ length: 64 }, (_, index) => Buffer.alloc(MIB, index)))));
    assert.equal(await noted(note, 'closed'), ['sent', 'closed']);
  });

  test('a download that its client leaves is not produced to the end, and its bean closes', async () => {
    const note = randomUUID();
    const reader = (await send(`/download?mebibytes=1000&note=${note}`)).body.getReader();
    await reader.read();
    await reader.cancel();
    assert.equal(await noted(note, 'closed'), ['closed']);
  });

  test('a stream that fails does not look complete, is logged, and its bean closes', async () => {
    const note = randomUUID();
    const outcome = await send(`/broken-download?note=${note}`)
      .then((response) => response.text())
      .catch((error) => error);
    assert.instance(outcome, Error);
    await noted(note, 'closed');
    await eventually(() => server().output().includes('failed while its response was streaming'));
  });

  test('an event stream that completes delivers every event, and then its bean closes', async () => {
    const note = randomUUID();
    const response = await send(`/events?count=2&note=${note}`);
    assert.is(response.headers.get('content-type'), 'text/event-stream');
    assert.is(await response.text(), 'id: 1\ndata: 你好\n\nid: 2\ndata: 你好\n\n');
    assert.equal(await noted(note, 'closed'), ['ended', 'closed']);
  });

  test('an endless event stream delivers as it goes, and ends when its client leaves', async () => {
    const note = randomUUID();
    const reader = (await send(`/events?note=${note}`)).body.getReader();
    assert.match(new TextDecoder().decode((await reader.read()).value), /^id: 1\n/);
    assert.equal(await notesOf(note), []);
    await reader.cancel();
    assert.equal(await noted(note, 'closed'), ['ended', 'closed']);
  });

  test('HEAD on an event stream releases it', async () => {
    const note = randomUUID();
    const response = await send(`/events?note=${note}`, { method: 'HEAD' });
    assert.is(response.headers.get('content-type'), 'text/event-stream');
    assert.equal(await noted(note, 'closed'), ['ended', 'closed']);
  });

  test("Hono's middleware sees the forwarded origin, and leaves a form or an upload whole", async () => {
    const multipart = uploadOf(randomBytes(MIB)).body;
    multipart.set('_method', 'PUT');
    multipart.set('name', '笔');
    for (const body of [new URLSearchParams({ _method: 'PUT', name: '笔' }), multipart]) {
      const forwarded = 'proto=https;host=shop.example';
      const post = (origin) => send('/guarded/form', { method: 'POST', body, headers: { forwarded, origin } });
      const response = await post('https://shop.example');
      assert.is(await response.text(), '笔 at https://shop.example/guarded/form');
      assert.is(response.headers.get('x-frame-options'), 'SAMEORIGIN');
      assert.is((await post('https://stranger.example')).status, 403);
    }
  });

  test('a setting reaches the app through Environment', async () => {
    assert.equal(await (await send('/setting?name=GREETING')).json(), { value: '你好' });
    assert.equal(await (await send('/setting?name=UNSET')).json(), {});
  });
}
