// What is particular to `serve`. tests/runtimes/live.test.ts has what holds on every runtime.
import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { Hono } from 'hono';
import { logger } from 'hono/logger';
import { timeout } from 'hono/timeout';
import {
  currentRequest,
  RequestContextFilter,
  ResponseStatusException,
  requestBody,
  WebResponse,
  webSocket,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { withServer } from '../support/app.js';
import { withQuickIntervals } from '../support/clock.js';
import { startHandler } from '../support/handlers.js';
import { openSocket } from '../support/sockets.js';
import { eventually, gate } from '../support/waiting.js';

const echo = () => webSocket({ onMessage: ({ data }, socket) => socket.send(data as string) });

async function assertEchoes(url: string, options?) {
  const { status, socket, next } = await openSocket(url, options);
  assert.is(status, 101);
  socket.send('hello');
  assert.is(await next(), 'hello');
  socket.close();
}

const HANDSHAKE =
  'GET / HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n' +
  'Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n';
const dial = (url: string) => connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {});

const WAYS = {
  'a plain app': (app) => app,
  'an app with middleware of its own': (app) => app.use(logger(() => {})),
  'a mounted app': (app) => new Hono().use(logger(() => {})).route('/', app),
  'a wrapper that hands on only the request': (app) => ({ fetch: (given) => app.fetch(given) }),
  'a wrapper that replaces the request': (app) => ({ fetch: (given, env) => app.fetch(new Request(given), env) }),
};
for (const [name, wrap] of Object.entries(WAYS)) {
  test(`${name} opens a socket behind its interceptors, and shutdown closes it with 1001`, async () => {
    const preHandle = (request) => {
      if (request.getParameter('refuse')) throw new ResponseStatusException(401, 'No');
      return true;
    };
    const app = await startHandler([], echo, {
      hooks: { addInterceptors: (all) => all.addInterceptor({ preHandle }) },
    });
    let closed: Promise<unknown>;
    await withServer(wrap(app), async (url) => {
      await assertEchoes(url);
      const refused = await openSocket(`${url}/?refuse=1`);
      assert.equal([refused.status, JSON.parse(refused.body).detail], [401, 'No']);
      ({ closed } = await openSocket(url));
    });
    assert.is((await closed)[0], 1001);
    await app.close();
    assert.equal([app.log.errors, app.log.warnings], [[], []]);
  });
}

test("a parent app's middleware can still refuse after the handler, and no listener is called", async () => {
  const calls = [];
  const app = await startHandler([], () => webSocket({ onOpen: () => calls.push(1), onClose: () => calls.push(2) }));
  const parent = new Hono().use(async (c, next) => {
    await next();
    c.res = c.text('No', 403);
  });
  await withServer(parent.route('/', app), async (url) => assert.is((await openSocket(url)).status, 403));
  assert.equal([calls, app.log.warnings], [[], []]);
});

test('a handler that timeout has given up on opens no socket', async () => {
  const { open, opened } = gate();
  const app = await startHandler([], () => opened.then(echo), { filters: [timeout(5)] });
  await withServer(app, async (url) => {
    assert.is((await openSocket(url)).status, 504);
    open();
  });
});

test('another origin needs a CORS rule that names it and allows credentials', async () => {
  const origin = 'https://friend.test';
  for (const [configure, status] of [
    [(rule) => rule, 403],
    [(rule) => rule.allowedOrigins(origin), 403],
    [(rule) => rule.allowedOriginPatterns('*').allowCredentials(true), 403],
    [(rule) => rule.allowedOrigins('https://third.test').allowCredentials(true), 403],
    [(rule) => rule.allowedOrigins(origin).allowCredentials(true), 101],
  ]) {
    const app = await startHandler([], echo, { hooks: { addCorsMappings: (all) => configure(all.addMapping('/**')) } });
    await withServer(app, async (url) => {
      assert.is((await openSocket(url, { origin })).status, status, String(configure));
      assert.is((await openSocket(url, { origin: 'null' })).status, 403);
    });
  }
});

test('the handler can choose the protocol, and a client that has not offered it is refused', async () => {
  const app = await startHandler(
    [WebResponse],
    (response) => response.setHeader('Sec-WebSocket-Protocol', 'v1') && echo(),
  );
  await withServer(app, async (url) => {
    assert.is((await openSocket(url, { protocols: ['v2', 'v1'] })).socket.protocol, 'v1');
    assert.is((await openSocket(url, { protocols: ['v2'] })).status, 400);
  });
});

test('a request with any other Upgrade header is served as usual, body included, on a connection that stays open', async () => {
  const app = await startHandler([requestBody()], (body) => body);
  await withServer(app, async (url) => {
    for (const upgrade of ['h2c', 'websocket']) {
      const call = request(url, { method: 'POST', headers: { connection: 'Upgrade, HTTP2-Settings', upgrade } });
      const [response] = await once(call.end('sent'), 'response');
      assert.equal([await text(response), response.headers.connection], ['sent', 'keep-alive']);
    }
  });
});

test('a handshake with an ordinary handler gets its whole answer', async () => {
  const app = await startHandler([], async function* () {
    for (let count = 0; count < 20; count++) yield 'x'.repeat(100_000);
  });
  await withServer(app, async (url) => {
    const { status, body } = await openSocket(url);
    assert.equal([status, body.length], [200, 2_000_000]);
  });
});

test('a client that leaves during the handshake, or sends it behind another request, leaves nothing', async () => {
  const [entered, released] = [gate(), gate()];
  let opens = 0;
  const app = await startHandler([], async () => {
    entered.open();
    await released.opened;
    return webSocket({ onOpen: () => opens++ });
  });
  await withServer(app, async (url) => {
    const leaving = dial(url);
    leaving.write(HANDSHAKE);
    await entered.opened;
    await once(leaving.end().resume(), 'close');
    const pipelining = dial(url);
    pipelining.write(`GET / HTTP/1.1\r\nHost: a\r\n\r\n${HANDSHAKE}`);
    await once(pipelining.resume(), 'close');
    released.open();
  });
  assert.equal([opens, app.log.errors, app.log.warnings], [0, [], []]);
});

test('a client that ignores the closing does not hold up the shutdown past its deadline', async () => {
  let ended: Promise<unknown>;
  const use = async (url) => {
    const client = dial(url);
    client.write(HANDSHAKE);
    await once(client, 'data');
    ended = once(client, 'close');
  };
  await withServer(await startHandler([], echo), use, { shutdownTimeout: 20 });
  await ended;
});

test('while the listeners are behind, no more is read, and no message is lost', async () => {
  const { open, opened } = gate();
  let [received, raw] = [0, undefined];
  const onMessage = (_, socket) => {
    received++;
    raw = socket.raw;
    return opened;
  };
  await withServer(await startHandler([], () => webSocket({ onMessage })), async (url) => {
    const { socket } = await openSocket(url);
    for (let count = 0; count < 24; count++) socket.send(new Uint8Array(1024 * 1024));
    await eventually(() => raw?.isPaused);
    assert.ok(received <= 17, `${received} messages`);
    open();
    await eventually(() => received === 24);
  });
});

test('a client that pings and reads no pong is dropped', async () => {
  let code: number;
  const app = await startHandler([], () => webSocket({ onClose: (event) => (code = event.code) }));
  const ping = Buffer.concat([Buffer.of(0x89, 0x80 + 125, 0, 0, 0, 0), Buffer.alloc(125)]);
  const pings = Buffer.concat(Array(5000).fill(ping));
  await withServer(app, async (url) => {
    const client = dial(url);
    client.write(HANDSHAKE);
    for (let count = 0; count < 100 && !code; count++) await new Promise((sent) => client.write(pings, sent));
    assert.is(await eventually(() => code), 1008);
    client.destroy();
  });
});

test('the server pings, and drops a client that does not answer', async () => {
  await withServer(await startHandler([], echo), (url) =>
    withQuickIntervals(25_000, async () => {
      const { socket, closed } = await openSocket(url, { autoPong: false });
      await once(socket, 'ping');
      assert.is((await closed)[0], 1006);
    }),
  );
});

test('listeners have the current request, and sending after the close does nothing', async () => {
  const states = [];
  const app = await startHandler(
    [],
    () =>
      webSocket({
        onMessage: (_, socket) => socket.send(currentRequest().getParameter('name')),
        onClose(_, socket) {
          socket.send('late');
          states.push(socket.readyState);
        },
      }),
    { filters: [new RequestContextFilter()] },
  );
  await withServer(app, async (url) => {
    const { socket, next } = await openSocket(`${url}/?name=ada`);
    socket.send('who');
    assert.is(await next(), 'ada');
  });
  assert.equal([states, app.log.errors], [[3], []]);
});

test('without a server that can open it, a handshake is a 500 that says what to use', async () => {
  const app = await startHandler([], echo);
  const lines = HANDSHAKE.trim().split('\r\n').slice(1);
  const response = await app.fetch(new Request('http://a/', { headers: lines.map((line) => line.split(': ')) }));
  assert.is(response.status, 500);
  assert.match(app.log.errors[0].error.message, 'use serve');
});

test.run();
