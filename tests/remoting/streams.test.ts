import { EventEmitter, on } from 'node:events';
import { ResponseStatusException } from 'hono-webmvc';
import { createClient, RemoteError } from 'hono-webmvc/client';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { withServer } from '../support/app.js';
import { eventually } from '../support/waiting.js';
import { exposed, failureOf, itemsOf } from './support.js';

async function startFeed() {
  const state = { made: 0, stopped: 0, emitter: new EventEmitter() };
  class Feed {
    async *values() {
      yield* ['a\nb', '!', '', null, undefined, new Date(0), { data: 1 }];
    }
    async *users() {
      yield { name: 'Ada', hash: 'secret' };
      yield { hash: 'secret' };
    }
    async *fail(count, status) {
      for (let index = 0; index < count; index++) yield index;
      throw status ? new ResponseStatusException(status, 'Sample reason') : new Error('Sample secret');
    }
    async *endless() {
      try {
        for (;;) yield `${state.made++}`.padEnd(100_000);
      } finally {
        state.stopped++;
      }
    }
    changes() {
      const changes = on(state.emitter, 'change');
      state.emitter.emit('change', 'first');
      return changes;
    }
  }
  const users = { args: [], returns: z.object({ name: z.string() }) };
  const methods = { values: [], users, fail: [z.int(), z.int().optional()], endless: [], changes: [] };
  return { state, ...(await exposed(Feed, methods)) };
}

test('a generator gives a line of JSON for each item, whatever its type', async () => {
  const { client, post } = await startFeed();
  const items = ['a\nb', '!', '', null, null, '1970-01-01T00:00:00.000Z', { data: 1 }];
  const response = await post('values', '[]');
  assert.match(response.headers.get('content-type'), 'application/x-ndjson');
  assert.is(await response.text(), items.map((item) => `${JSON.stringify(item)}\n`).join(''));
  assert.equal(await itemsOf(client.values()), items);
});

test('returns narrows each item, and one that does not fit breaks the stream', async () => {
  const { client, app } = await startFeed();
  const [first, error] = await itemsOf(client.users());
  assert.equal([first, error.status, app.log.errors.length], [{ name: 'Ada' }, 500, 1]);
});

test('a failure before the first item is the status, and a later one follows the items', async () => {
  const { client, post, app } = await startFeed();
  assert.is((await post('fail', '[0,404]')).status, 404);
  assert.is((await itemsOf(client.fail(0, 404)))[0].detail, 'Sample reason');
  const [first, second, error] = await itemsOf(client.fail(2, 409));
  assert.instance(error, RemoteError);
  assert.equal([first, second, error.status, error.detail, app.log.errors], [0, 1, 409, 'Sample reason', []]);
  for (const body of ['[2]', '[2,502]']) assert.not.match(await (await post('fail', body)).text(), 'Sample');
  assert.equal(
    app.log.errors.map(({ error }) => error.message),
    ['Sample secret', 'Sample reason'],
  );
});

test('a stream that is cut short, or whose connection fails, throws', async () => {
  const headers = { 'content-type': 'application/x-ndjson' };
  const failing = new ReadableStream({ pull: (controller) => controller.error(new Error('Sample failure')) });
  for (const body of ['1\n22', failing]) {
    const items = await itemsOf(createClient('/remote', { fetch: () => new Response(body, { headers }) }).any());
    assert.equal([items.pop().status, items], [0, body === failing ? [] : [1]]);
  }
});

test('a slow reader holds the generator back, and leaving the loop stops it', async () => {
  const { app, state } = await startFeed();
  await withServer(app, async (url) => {
    for await (const _ of createClient(`${url}/remote`).endless()) {
      let seen: number;
      do {
        seen = state.made;
        await new Promise((resolve) => setTimeout(resolve, 30));
      } while (state.made > seen && seen < 1000);
      assert.ok(seen < 1000, 'it made 100 MB');
      break;
    }
    await eventually(() => state.stopped === 1);
  });
  assert.equal(app.log.errors, []);
});

test('a stream can be stopped while it waits, and an iterator is released at once', async () => {
  const { client, state } = await startFeed();
  const changes = client.changes();
  assert.equal((await changes.next()).value, ['first']);
  const waiting = changes.next();
  await changes.return();
  assert.is((await waiting).done, true);
  await eventually(() => state.emitter.listenerCount('change') === 0);
});

test('shutdown ends a stream with a 503, without waiting for the deadline', async () => {
  const { app, state } = await startFeed();
  let ending: Promise<RemoteError>;
  const use = async (url) => {
    const changes = createClient(`${url}/remote`).changes();
    await changes.next();
    ending = failureOf(changes.next());
  };
  await withServer(app, use, { shutdownTimeout: 200 });
  assert.equal([(await ending).status, state.emitter.listenerCount('change')], [503, 0]);
});

test.run();
