import { setTimeout as sleep } from 'node:timers/promises';
import { GetMapping, PostMapping, RestController, requestBody, requestParam, SseEmitter } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { appOf, withServer } from '../support/app.js';
import { eventually, gate } from '../support/waiting.js';
import { get, postHead, rawClient } from './clients.js';

const LIMIT = 300;
/** More than the kernel's buffers take. */
const LARGE = 48 * 1024 * 1024;

function serving(options, use) {
  const state = { held: gate(), emitter: new SseEmitter(), completions: 0, isStreamReleased: false };

  @RestController()
  class Work {
    @PostMapping('/text', requestBody())
    text() {}

    @PostMapping('/upload', requestParam('file', z.file()))
    upload() {}

    @GetMapping('/held')
    held() {
      return state.held.opened;
    }

    @GetMapping('/events')
    events() {
      return state.emitter;
    }

    @GetMapping('/large')
    large() {
      return new Uint8Array(LARGE);
    }

    @GetMapping('/endless')
    async *endless() {
      try {
        for (;;) yield new Uint8Array(65536);
      } finally {
        state.isStreamReleased = true;
      }
    }
  }

  const counter = { afterCompletion: () => void state.completions++ };
  const app = appOf({ web: [Work], hooks: { addInterceptors: (registry) => registry.addInterceptor(counter) } });
  const onlyThese = { headersTimeout: 0, requestTimeout: 0, sendTimeout: 0, ...options };
  return withServer(app, (url) => use(url, state, app.log), onlyThese);
}

test('a client that sends nothing, or its headers too slowly, gets a 408', () =>
  serving({ headersTimeout: LIMIT }, async (url) => {
    const silent = await rawClient(url);
    const dripping = await rawClient(url, 'GET /held HTTP/1.1\r\nx-slow: ');
    await eventually(() => dripping.socket.closed || !dripping.socket.write('x'));
    await silent.closed();
    assert.match(silent.received, /^HTTP\/1.1 408 /);
    assert.match(dripping.received, /^HTTP\/1.1 408 /);
  }));

test('a body that stalls gets a 408, its request completes, and nothing is logged', () =>
  serving({ requestTimeout: LIMIT }, async (url, state, log) => {
    const part = '--b\r\nContent-Disposition: form-data; name="file"; filename="a.txt"\r\n\r\nsome';
    const starts = [
      `${postHead('/text', 999)}some`,
      postHead('/upload', 999, 'multipart/form-data; boundary=b') + part,
    ];
    for (const start of starts) {
      const client = await rawClient(url, start);
      await client.closed();
      assert.match(client.received, /^HTTP\/1.1 408 /);
    }
    await eventually(() => state.completions === 2);
    assert.equal(log.errors, []);
  }));

test('a client that stops reading is dropped, and the source of its response is released', () =>
  serving({ sendTimeout: LIMIT }, async (url, state, log) => {
    const { socket } = await rawClient(url, get('/endless'));
    socket.pause();
    await eventually(() => state.isStreamReleased && state.completions === 1);
    socket.destroy();
    assert.equal(log.errors, []);
  }));

test('a client that keeps reading one large body is not dropped, however long it takes', () =>
  serving({ sendTimeout: 1000 }, async (url) => {
    let size = 0;
    for await (const chunk of (await fetch(`${url}/large`)).body) {
      const steps = Math.floor((size + chunk.length) / 2 ** 20) - Math.floor(size / 2 ** 20);
      size += chunk.length;
      if (steps > 0) await sleep(40 * steps);
    }
    assert.is(size, LARGE);
  }));

test('a slow handler and a quiet event stream outlast every limit', () =>
  serving({ headersTimeout: LIMIT, requestTimeout: LIMIT, sendTimeout: LIMIT }, async (url, state) => {
    const [waiting, listening] = [await rawClient(url, get('/held')), await rawClient(url, get('/events'))];
    await listening.receives('text/event-stream');
    // Each of these is dropped only once the limit has passed again.
    for (let round = 0; round < 3; round++) await (await rawClient(url)).closed();
    state.held.open('at last');
    state.emitter.send('still here');
    await waiting.receives('at last');
    await listening.receives('still here');
    assert.match(waiting.received, /^HTTP\/1.1 200 /);
    for (const { socket } of [waiting, listening]) socket.destroy();
  }));

test("an idle connection outlasts a proxy's usual minute, unless keepAliveTimeout says otherwise", async () => {
  const answered = async (url) => {
    const client = await rawClient(url, get('/nowhere'));
    await client.receives('\r\n\r\n');
    return client;
  };
  await serving({}, async (url) => {
    const seconds = /keep-alive: timeout=(\d+)/i.exec((await answered(url)).received)[1];
    assert.ok(Number(seconds) > 60, `${seconds} seconds`);
  });
  await serving({ keepAliveTimeout: LIMIT }, async (url) => (await answered(url)).closed());
});

test('keepAliveTimeout spares a connection while its next request is being answered', () =>
  serving({ keepAliveTimeout: LIMIT }, async (url, { held }) => {
    const [busy, idle] = [await rawClient(url, get('/nowhere')), await rawClient(url)];
    await busy.receives('404');
    busy.socket.write(get('/held'));
    idle.socket.write(get('/nowhere'));
    await idle.closed();
    held.open('at last');
    await busy.receives('at last');
  }));

test.run();
