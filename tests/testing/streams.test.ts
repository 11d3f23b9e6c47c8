import { GetMapping, PostMapping, RestController, requestBody, SseEmitter, WebRequest } from 'hono-webmvc';
import { MockMvc } from 'hono-webmvc/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { appOf } from '../support/app.js';

function news() {
  const emitter = new SseEmitter();
  const signals = [];
  @RestController()
  class News {
    @GetMapping('/news', WebRequest)
    follow(request: WebRequest) {
      signals.push(request.signal);
      return emitter;
    }

    @PostMapping('/bytewise', requestBody())
    async *bytewise(text: string) {
      for (const byte of new TextEncoder().encode(text)) yield Uint8Array.of(byte);
    }
  }
  return { emitter, signals, mvc: new MockMvc(appOf({ web: [News] })) };
}

test('a stream that never ends is read event by event, and closing it tells the server', async () => {
  const { emitter, signals, mvc } = news();
  const stream = await mvc.stream('/news');
  assert.equal([stream.status, stream.handler], [200, 'News.follow']);
  emitter.send('one');
  assert.match(await stream.readUntil('one\n\n'), /data: one\n\n$/);
  emitter.send('two');
  assert.is(await stream.readUntil('\n\n'), 'data: two\n\n');
  assert.equal([emitter.signal.aborted, signals[0].aborted], [false, false]);
  await stream.close();
  assert.equal([emitter.signal.aborted, signals[0].aborted], [true, true]);
});

test('a marker and a character may span chunks, and a body that ends too soon shows what was left', async () => {
  const stream = await news().mvc.stream('/bytewise', { method: 'POST', body: '你好--rest' });
  assert.is(await stream.readUntil('--'), '你好--');
  const error = await stream.readUntil('--').catch((thrown) => thrown);
  assert.is(error.message, 'The body ended before "--", with "rest"');
});

test('a stream that fails rejects the read, and can still be closed', async () => {
  const { emitter, mvc } = news();
  const stream = await mvc.stream('/news');
  emitter.completeWithError(new Error('Feed lost'));
  assert.match((await stream.readUntil('never').catch((thrown) => thrown)).message, 'Feed lost');
  await stream.close();
});

test.run();
