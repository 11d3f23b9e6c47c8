import { once } from 'node:events';
import { get } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { ForwardedHeaderFilter, HttpSession, requestParam, SseEmitter, WebRequest, webSocket } from 'hono-webmvc';
import { serve } from 'hono-webmvc/node';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { appOf } from '../support/app.js';
import { page, rest } from '../support/routes.js';
import { openSocket } from '../support/sockets.js';
import { formDataOf, noise } from '../support/wire.js';
import { MANUALS_BLOCK, startNginx } from './nginx.js';

async function* rows(fails: boolean) {
  yield 'first row\n';
  await sleep(50);
  if (fails) throw new Error('Sample failure');
  yield 'last row\n';
}

const emitter = new SseEmitter();
const web = [
  rest('/rows', requestParam('fails', z.boolean()), rows),
  rest('/events', () => emitter),
  rest('/echo', () => webSocket({ onMessage: ({ data }, socket) => socket.send(data) })),
  rest('/where', WebRequest, (request) => ({ url: String(request.url), address: request.remoteAddress })),
  rest('/upload', requestParam('file', z.file()), (file) => ({ size: file.size })),
  page('/login', HttpSession, (session) => {
    session.setAttribute('user', 'ada');
    return 'redirect:/where';
  }),
];
const app = appOf({ web, filters: [new ForwardedHeaderFilter()] });
const server = await serve(app, { port: 0, hostname: '127.0.0.1', shutdownTimeout: 0, handleSignals: false });
const nginx = await startNginx(server.url);
const outside = `${nginx.url}/store`;

test.after(async () => {
  await nginx.stop();
  await server.close();
});

const rowsFrom = async (base: string, fails: boolean) => (await fetch(`${base}/rows?fails=${fails}`)).text();

test('a stream that fails looks broken, and one that ends looks whole', async () => {
  assert.is(await rowsFrom(outside, false), 'first row\nlast row\n');
  assert.instance(await rowsFrom(outside, true).catch((error) => error), TypeError);
});

test('it is the HTTP version that makes it so', async () => {
  const older = await startNginx(server.url, MANUALS_BLOCK.replace('proxy_http_version 1.1', 'proxy_http_version 1.0'));
  assert.is(await rowsFrom(`${older.url}/store`, true).finally(older.stop), 'first row\n');
});

test("the app sees the outside URL and the client's address, whatever the client claims", async () => {
  const headers = {
    forwarded: 'for=203.0.113.9;host=other.example;proto=https',
    'x-forwarded-for': '203.0.113.9',
    'x-forwarded-host': 'other.example',
    'x-forwarded-proto': 'https',
    'x-forwarded-ssl': 'on',
    'x-forwarded-port': '1',
    'x-forwarded-prefix': '/other',
  };
  // From another loopback address than nginx's own, so that the two can be told apart.
  const [response] = await once(
    get(`${outside}/where?a=1`, { headers, localAddress: '127.0.0.2', agent: false }),
    'response',
  );
  assert.equal(await json(response), { url: `${outside}/where?a=1`, address: '127.0.0.2' });
});

test('a redirect and the session cookie have the outside path', async () => {
  const { headers } = await fetch(`${outside}/login`, { redirect: 'manual' });
  assert.is(new URL(headers.get('location'), outside).href, `${outside}/where`);
  assert.match(headers.get('set-cookie'), /; Path=\/store(?:;|$)/);
});

test("an upload above nginx's default limit arrives", async () => {
  const body = formDataOf(['file', new File([noise(3_000_000)], 'a.bin')]);
  assert.equal(await (await fetch(`${outside}/upload`, { method: 'POST', body })).json(), { size: 3_000_000 });
});

test('an event arrives while its stream is open', async () => {
  emitter.send('hello');
  const reader = (await fetch(`${outside}/events`, { signal: AbortSignal.timeout(30_000) })).body.getReader();
  assert.is(Buffer.from((await reader.read()).value).toString(), 'data: hello\n\n');
  await reader.cancel();
});

test("a WebSocket opens from the outside origin, and not from another's", async () => {
  const { status, socket, next } = await openSocket(`${outside}/echo`, { headers: { origin: nginx.url } });
  assert.is(status, 101);
  socket.send('hello');
  assert.is(await next(), 'hello');
  socket.close();
  assert.is((await openSocket(`${outside}/echo`, { headers: { origin: 'https://other.example' } })).status, 403);
});

test.run();
