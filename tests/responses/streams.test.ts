import { Readable } from 'node:stream';
import { streamText } from 'hono/streaming';
import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  Component,
  createApp,
  PreDestroy,
  ResponseEntity,
  Scope,
  SseEmitter,
  WebRequest,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { recordingLogger, withServer } from '../support/app.js';
import { answerTo, handlerAt, JSON_TYPE, responseTo, startHandler } from '../support/handlers.js';
import { eventually, gate } from '../support/waiting.js';
import { inProcess } from '../support/ways-in.js';
import { beginRequest } from '../support/wire.js';

async function* itemsOf(...items) {
  yield* items;
}

/** A stream that gives one piece, and then waits for the test. */
function manualStream() {
  const source = { isCancelled: false };
  source.stream = new ReadableStream({
    start(controller) {
      source.controller = controller;
      controller.enqueue(Buffer.from('first'));
    },
    cancel() {
      source.isCancelled = true;
    },
  });
  return source;
}

/** An app whose handler uses a request-scoped bean. `events` tells how the request ended. */
async function startTraced(handle, parts = {}) {
  const events = [];
  @Component()
  @Scope('request')
  class Cursor {
    @PreDestroy()
    close() {
      events.push('bean closed');
    }
  }
  const afterCompletion = (_request, _response, _handler, error) => events.push(error?.message ?? 'completed');
  const hooks = { addInterceptors: (registry) => registry.addInterceptor({ afterCompletion }) };
  const app = await startHandler([WebRequest, Cursor], handle, { web: [Cursor], hooks, ...parts });
  return Object.assign(app, { events, ended: () => eventually(() => events.includes('bean closed')) });
}

test('a web stream, a Node stream and an async generator are sent piece by piece', async () => {
  const pieces = [Buffer.from('a'), 'é'];
  for (const source of [new Blob(pieces).stream(), Readable.from(pieces), itemsOf(...pieces)]) {
    assert.equal(await answerTo(source), [200, 'application/octet-stream', 'aé']);
  }
});

test('streamed objects are lines of JSON', async () => {
  const mapping = { path: '/', produces: 'application/x-ndjson' };
  assert.equal(await answerTo(itemsOf({ id: 1n }, [2]), {}, { mapping }), [200, mapping.produces, '{"id":"1"}\n[2]\n']);
});

test('objects streamed as application/json make one valid array', async () => {
  const mapping = { path: '/', produces: JSON_TYPE };
  for (const items of [[{ id: 1 }, { id: 2 }], []]) {
    assert.equal(JSON.parse((await answerTo(itemsOf(...items), {}, { mapping }))[2]), items);
  }
});

// A socket takes pieces before its client does.
inProcess(test)('a source is asked for a piece only when the one before has been taken', async () => {
  let made = 0;
  async function* counting() {
    while (true) yield String(++made);
  }
  const reader = (await responseTo(counting())).body.getReader();
  for (let turn = 0; turn < 3; turn++) await reader.read();
  await new Promise(setImmediate);
  assert.is(made, 3);
  await reader.cancel();
});

test('a client that does not read holds the source back, and stops it by leaving', async () => {
  let made = 0;
  let isStopped = false;
  async function* endless() {
    try {
      while (++made < 1000) yield Buffer.alloc(1024 * 1024);
    } finally {
      isStopped = true;
    }
  }
  await withServer(await startHandler([], endless), async (url) => {
    const { socket } = await beginRequest(url, 'GET /');
    socket.pause();
    await eventually(() => made > 0);
    for (let turn = 0; turn < 1000; turn++) await new Promise(setImmediate);
    assert.ok(made < 100, `${made} MiB were made`);
    socket.destroy();
    await eventually(() => isStopped);
    assert.ok(made < 100);
  });
});

const WRAPPERS = {
  'a stream': (stream) => stream,
  "an entity's stream": (stream) => ResponseEntity.ok(stream),
  "a Response's stream": (stream) => new Response(stream),
};
const CHAINS = { 'without filters': [], 'behind a middleware': [(_, next) => next()] };

for (const [kind, wrap] of Object.entries(WRAPPERS)) {
  for (const [where, filters] of Object.entries(CHAINS)) {
    /** Has a client take the first piece, lets `end` finish the story, and waits for the request's end. */
    const midStream = async (end) => {
      const source = manualStream();
      const app = await startTraced(() => wrap(source.stream), { filters });
      await withServer(app, async (url) => {
        const client = await beginRequest(url, 'GET /');
        await client.until(/first/);
        assert.not(app.events.includes('bean closed'));
        await end(source, client);
        await app.ended();
        client.socket.destroy();
      });
      return { ...source, errors: app.log.errors.map(({ error }) => error.message) };
    };

    test(`${kind} ${where} keeps request-scoped beans open until it ends`, async () => {
      const { errors } = await midStream(({ controller }, client) => {
        controller.close();
        return client.until(/\r\n0\r\n\r\n$/);
      });
      assert.equal(errors, []);
    });

    test(`${kind} ${where} is cancelled when its client leaves, and that is no error`, async () => {
      const { isCancelled, errors } = await midStream((_, client) => client.socket.destroy());
      assert.equal([isCancelled, errors], [true, []]);
    });

    test(`${kind} ${where} that fails is logged, and its client sees a broken response without the cause`, async () => {
      const { errors } = await midStream(async ({ controller }, client) => {
        controller.error(new Error('Sample failure'));
        await eventually(() => client.socket.destroyed || client.received().endsWith('\r\n0\r\n\r\n'));
        assert.not.match(client.received(), /Sample failure|\r\n0\r\n\r\n$/);
      });
      assert.equal(errors, ['Sample failure']);
    });

    test(`${kind} ${where} is released for HEAD`, async () => {
      const source = manualStream();
      const app = await startTraced(() => wrap(source.stream), { filters });
      const response = await app.request('/', { method: 'HEAD' });
      assert.equal([response.status, await response.text()], [200, '']);
      await app.ended();
      assert.ok(source.isCancelled);
    });

    test(`${kind} ${where} is released if the client left before the handler returned it`, async () => {
      const source = manualStream();
      const entered = gate();
      const handle = async ({ signal }) => {
        await new Promise((left) => entered.open(signal.addEventListener('abort', left)));
        return wrap(source.stream);
      };
      const app = await startTraced(handle, { filters });
      await withServer(app, async (url) => {
        const client = await beginRequest(url, 'GET /');
        await entered.opened;
        client.socket.destroy();
        await eventually(() => source.isCancelled && app.events.includes('bean closed'));
      });
    });
  }
}

test('a stream that fails at once never looks like a complete response', async () => {
  async function* failing() {
    yield 'first';
    throw new Error('Sample failure');
  }
  const app = await startTraced(failing);
  await withServer(app, async (url) => {
    const outcome = await fetch(url)
      .then((response) => (response.ok ? response.text() : Promise.reject()))
      .catch(() => 'broken');
    assert.is(outcome, 'broken');
  });
  assert.equal(app.events, ['Sample failure', 'bean closed']);
});

test("Hono's streaming helper works in a handler", async () => {
  const app = await startTraced(({ hono }) => streamText(hono, (stream) => stream.write('a')));
  assert.is(await (await app.request('/')).text(), 'a');
  assert.equal(app.events, ['completed', 'bean closed']);
});

test('HEAD has the headers of GET, and closes a Node stream that was never read', async () => {
  const source = Readable.from(['a']);
  const { headers } = await responseTo(
    ResponseEntity.attachment(source, 'a.csv').contentType('text/csv'),
    {},
    { method: 'HEAD' },
  );
  assert.is(headers.get('content-type'), 'text/csv; charset=UTF-8');
  assert.match(headers.get('content-disposition'), 'a.csv');
  await eventually(() => source.destroyed);
});

test('a stream is released when a 304, or an error on the way out, takes its place', async () => {
  const postHandle = () => Promise.reject(new Error('Sample failure'));
  const cases = [
    [{ 'if-none-match': '"v1"' }, {}, 304],
    [{}, { hooks: { addInterceptors: (registry) => registry.addInterceptor({ postHandle }) } }, 500],
    [{}, { filters: [(_, next) => next().then(postHandle)] }, 500],
  ];
  for (const [headers, parts, status] of cases) {
    const source = manualStream();
    const response = await responseTo(ResponseEntity.ok(source.stream).eTag('v1'), headers, parts);
    await response.text();
    assert.is(response.status, status);
    await eventually(() => source.isCancelled);
  }
});

test('with isAsyncSupported false, streams and events are refused and released, and files are still sent', async () => {
  const [source, emitter] = [manualStream(), new SseEmitter()];
  const values = [source.stream, emitter, new Blob([Buffer.alloc(300_000)])];
  class Synchronous extends AbstractAnnotationConfigDispatcherServletInitializer {
    getRootConfig = () => null;
    getServletConfig = () => [handlerAt('/', [], () => values.shift())];
    getServletMappings = () => ['/'];
    isAsyncSupported = () => false;
  }
  const logger = recordingLogger();
  const app = createApp(Synchronous, { logger });
  for (const status of [500, 500, 200]) {
    const response = await app.request('/');
    await response.arrayBuffer();
    assert.is(response.status, status);
  }
  assert.match(logger.errors[0].error.message, 'isAsyncSupported');
  assert.equal([source.isCancelled, emitter.signal.aborted], [true, true]);
});

test.run();
