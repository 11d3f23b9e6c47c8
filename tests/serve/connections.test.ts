// What code that holds Node's own request and socket can count on, and requests that follow each other closely.
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { RequestMapping, RestController, requestBody, WebRequest } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { appOf, withServer } from '../support/app.js';
import { eventually } from '../support/waiting.js';
import { get, postHead, rawClient } from './clients.js';

@RestController()
class NodeController {
  @RequestMapping('/text', requestBody(z.string().default('none')))
  text(text) {
    return `<${text}>`;
  }

  @RequestMapping('/end', WebRequest, requestBody(z.string().optional()))
  async end(request) {
    await once(request.hono.env.incoming.resume(), 'end');
    return 'ended';
  }

  @RequestMapping('/timeout', WebRequest)
  async timeout(request) {
    await once(request.hono.env.outgoing.setTimeout(20), 'timeout');
    return 'timed out';
  }
}

const serving = (use) => withServer(appOf({ web: [NodeController] }), use);
const post = (path: string, body: string) => postHead(path, body.length) + body;

test('pipelined requests each get their own body, whether or not it has come with its head', () =>
  serving(async (url) => {
    const client = await rawClient(
      url,
      `${post('/text', 'a')}${get('/text')}${post('/text', '')}${postHead('/text', 2)}b`,
    );
    await client.receives('<none>');
    client.socket.write(`c${post('/nowhere', 'unread')}${post('/text', 'd')}`);
    await client.receives('<d>');
    assert.equal(client.received.match(/<\w+>| 404 /g), ['<a>', '<none>', '<none>', '<bc>', ' 404 ', '<d>']);
    client.socket.destroy();
  }));

test("a handler that asks for Node's request sees it end, and its own timeout pass", () =>
  serving(async (url) => {
    assert.is(await (await fetch(`${url}/end`)).text(), 'ended');
    assert.is(await (await fetch(`${url}/end`, { method: 'POST', body: 'a' })).text(), 'ended');
    assert.is(await (await fetch(`${url}/timeout`)).text(), 'timed out');
  }));

test('a tracer that listens to every request sees each one close', () =>
  serving(async (url) => {
    const closed = [];
    const trace = ({ request }) => request.on('close', () => closed.push(request.method));
    subscribe('http.server.request.start', trace);
    try {
      for (const init of [{}, { method: 'POST', body: 'a' }]) await (await fetch(`${url}/text`, init)).text();
      await eventually(() => closed.length === 2, 'both requests to close');
      assert.equal(closed, ['GET', 'POST']);
    } finally {
      unsubscribe('http.server.request.start', trace);
    }
  }));

test.run();
