import { EventEmitter, on } from 'node:events';
import { compress } from 'hono/compress';
import { SseEmitter, WebRequest } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { withServer } from '../support/app.js';
import { withQuickIntervals } from '../support/clock.js';
import { answerTo, responseTo, startHandler } from '../support/handlers.js';
import { eventually, gate } from '../support/waiting.js';
import { inProcess } from '../support/ways-in.js';
import { beginRequest } from '../support/wire.js';

const EVENT_STREAM = 'text/event-stream';

function emitterOf(...events) {
  const emitter = new SseEmitter();
  for (const event of events) emitter.send(event);
  emitter.complete();
  return emitter;
}

async function* ticks() {
  yield { n: 1 };
  yield { event: 'done', data: 'bye' };
}
const TICKS = [200, EVENT_STREAM, 'data: {"n":1}\n\nevent: done\ndata: bye\n\n'];

const FORMATS = [
  ['text is data', 'é', 'data: é\n\n'],
  ['each line of a text is a line of data', 'a\r\n\nevent: b\rc', 'data: a\ndata: \ndata: event: b\ndata: c\n\n'],
  ['an object is JSON', { id: 1n, name: 'a' }, 'data: {"id":"1","name":"a"}\n\n'],
  ['an event has its fields', { event: 'e', id: 0, retry: 5, data: [1] }, 'event: e\nid: 0\nretry: 5\ndata: [1]\n\n'],
  ['a comment keeps a connection alive', { comment: 'a\nb' }, ': a\n: b\n\n'],
];
for (const [rule, event, text] of FORMATS) {
  test(rule, async () => assert.equal(await answerTo(emitterOf(event)), [200, EVENT_STREAM, text]));
}

test('a generator gives events when its mapping produces them', async () => {
  assert.equal(await answerTo(ticks(), {}, { mapping: { path: '/', produces: EVENT_STREAM } }), TICKS);
});

test('a generator gives events to an EventSource without that, as in Spring', async () => {
  assert.equal(await answerTo(ticks(), { accept: EVENT_STREAM }), TICKS);
});

// In process, the reader gets the very error that broke the stream.
inProcess(test)("a line break in an event's name cannot forge a field", async () => {
  const response = await responseTo(emitterOf({ event: 'a\ndata: forged', data: 'b' }));
  assert.match(await response.text().catch((error) => error.message), 'cannot hold a line break');
});

test('the head is sent before any event, and each event at once, also behind compress', async () => {
  const emitter = new SseEmitter();
  await withServer(await startHandler([], () => emitter, { filters: [compress()] }), async (url) => {
    const client = await beginRequest(url, 'GET /', { 'accept-encoding': 'gzip' });
    assert.match(await client.until(/\r\n\r\n/), /cache-control: no-cache/i);
    assert.is(await emitter.send('a'), true);
    await client.until(/data: a\n\n/);
    client.socket.destroy();
  });
});

test('when the client leaves, the emitter says so once and takes no more', async () => {
  let completions = 0;
  const emitter = new SseEmitter().onCompletion(() => completions++);
  const app = await startHandler([], () => emitter);
  await withServer(app, async (url) => {
    const client = await beginRequest(url, 'GET /');
    await client.until(/\r\n\r\n/);
    client.socket.destroy();
    await eventually(() => emitter.signal.aborted);
  });
  assert.equal([await emitter.send('late'), completions, app.log.errors], [false, 1, []]);
});

test('a completion callback that throws does not end the process', async () => {
  const emitter = emitterOf('a').onCompletion(() => {
    throw new Error('Sample failure');
  });
  const uncaught = [];
  const record = (error) => uncaught.push(error.message);
  process.on('uncaughtException', record);
  await (await responseTo(emitter)).text().catch(String);
  await new Promise(setImmediate);
  process.off('uncaughtException', record);
  assert.equal(uncaught, []);
});

// A socket takes events before its client does.
inProcess(test)('send resolves only when the event has been taken', async () => {
  const emitter = new SseEmitter();
  const taken = [];
  for (const name of ['a', 'b']) emitter.send(name).then(() => taken.push(name));
  const reader = (await responseTo(emitter)).body.getReader();
  await reader.read();
  await new Promise(setImmediate);
  assert.equal(taken, ['a']);
  await reader.cancel();
});

test('a client that falls 1,000 events behind is dropped', async () => {
  const emitter = new SseEmitter();
  await responseTo(emitter);
  const results = Array.from({ length: 1001 }, (_, index) => emitter.send(index));
  assert.not((await Promise.all(results)).includes(true));
  assert.ok(emitter.signal.aborted);
});

test('a history that the handler sends before it returns arrives whole', async () => {
  const [, , text] = await answerTo(emitterOf(...Array(1500).fill('a')));
  assert.is(text.length, 1500 * 'data: a\n\n'.length);
});

test('completeWithError breaks the stream after the events already sent, and is logged', async () => {
  const emitter = new SseEmitter();
  emitter.send('a');
  emitter.completeWithError(new Error('Sample failure'));
  const app = await startHandler([], () => emitter);
  const reader = (await app.request('/')).body.getReader();
  assert.is(Buffer.from((await reader.read()).value).toString(), 'data: a\n\n');
  assert.instance(await reader.read().catch((error) => error), Error);
  assert.is(app.log.errors[0].error.message, 'Sample failure');
  assert.ok(emitter.signal.aborted);
});

test('a quiet stream sends a comment, but never within an event that its own bytes have begun', async () => {
  const [first, second] = [gate(), gate()];
  async function* halves() {
    yield Buffer.from('data: a\n');
    await first.opened;
    yield Buffer.from('data: b\n\n');
    await second.opened;
  }
  await withQuickIntervals(5000, async () => {
    const reader = (await responseTo(halves(), { accept: EVENT_STREAM })).body.getReader();
    setTimeout(first.open, 50);
    let text = '';
    while (!/^:\n\n/m.test(text)) text += Buffer.from((await reader.read()).value);
    await reader.cancel();
    second.open();
    assert.match(text, /^data: a\ndata: b\n\n:\n\n/);
  });
});

test("a generator that waits with the request's signal stops as soon as its client leaves", async () => {
  const prices = new EventEmitter();
  const app = await startHandler([WebRequest], async function* ({ signal }) {
    yield 'first';
    yield* on(prices, 'price', { signal });
  });
  const reader = (await app.request('/', { headers: { accept: EVENT_STREAM } })).body.getReader();
  await reader.read();
  reader.read();
  await eventually(() => prices.listenerCount('price') === 1);
  await reader.cancel();
  await eventually(() => prices.listenerCount('price') === 0);
  assert.equal(app.log.errors, []);
});

test('HEAD gets the type, and ends the emitter', async () => {
  const emitter = new SseEmitter();
  assert.equal(await answerTo(emitter, {}, { method: 'HEAD' }), [200, EVENT_STREAM, '']);
  await eventually(() => emitter.signal.aborted);
});

test.run();
