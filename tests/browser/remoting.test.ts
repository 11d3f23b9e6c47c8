import { GetMapping, RestController, webSocket } from 'hono-webmvc';
import { serve } from 'hono-webmvc/node';
import { remote } from 'hono-webmvc/remoting';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { appOf } from '../support/app.js';
import { eventually } from '../support/waiting.js';
import { launchChromium } from './chromium.js';

const seen = { calls: 0, sockets: 0, stopped: 0 };

class Counter {
  add(a, b) {
    seen.calls++;
    return a + b;
  }

  async *count() {
    try {
      for (let number = 0; ; number++) yield await new Promise((resolve) => setTimeout(resolve, 5, number));
    } finally {
      seen.stopped++;
    }
  }
}

@RestController()
class Pages {
  @GetMapping({ path: '/', produces: 'text/html' })
  home() {
    return '<!doctype html><title>Home</title>';
  }

  @GetMapping('/socket')
  socket() {
    return webSocket({ onOpen: () => seen.sockets++, onMessage: ({ data }, socket) => socket.send(`${data}!`) });
  }
}

const web = [Counter, Pages, remote('/remote', Counter, { add: [z.int(), z.int()], count: [] })];
// The other port is another origin. The rule for any origin lets its pages past the preflight.
const hooks = { addCorsMappings: (registry) => registry.addMapping('/**') };
const start = () => serve(appOf({ web, hooks, contextPath: '/shop' }), { port: 0, handleSignals: false });
const [browser, own, other] = await Promise.all([launchChromium(), start(), start()]);
const page = await browser.newPage();

test.after(() => browser.close().then(() => Promise.all([own.close(), other.close()])));

const talk = (url) =>
  new Promise((resolve) => {
    const socket = new WebSocket(`${url.replace('http', 'ws')}/shop/socket`);
    socket.onopen = () => socket.send('hello');
    socket.onmessage = ({ data }) => resolve(data);
    socket.onclose = ({ code }) => resolve(code);
  });

test('a page imports the module, calls, reads a stream and leaves it, and opens a socket', async () => {
  await page.goto(`${own.url}/shop/`);
  const results = await page.evaluate(`(async () => {
    const { default: counter, RemoteError } = await import('/shop/remote/client.js');
    const error = await counter.add(1, 'two').catch((error) => error);
    const numbers = [];
    for await (const number of counter.count()) if (numbers.push(number) === 3) break;
    return [Object.keys(counter), await counter.add(1, 2), error instanceof RemoteError, error.errors[0].field, numbers];
  })()`);
  assert.equal(results, [['add', 'count'], 3, true, '[1]', [0, 1, 2]]);
  await eventually(() => seen.stopped === 1);
  assert.is(await page.evaluate(talk, own.url), 'hello!');
});

test('a page of another origin can neither call nor open a socket', async () => {
  const before = { ...seen };
  await page.goto(`${other.url}/shop/`);
  const status = await page.evaluate(`(async () => {
    const url = '${own.url}/shop/remote';
    for (const body of ['[1,2]', new Blob(['[1,2]'])]) await fetch(url + '/add', { method: 'POST', mode: 'no-cors', body });
    const { default: counter } = await import(url + '/client.js');
    return counter.add(1, 2).catch((error) => error.status);
  })()`);
  assert.equal([status, await page.evaluate(talk, own.url), seen], [403, 1006, before]);
});

test.run();
