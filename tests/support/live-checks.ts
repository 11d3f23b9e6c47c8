// What live-app.ts must do on every runtime.
import { request } from 'node:http';
import { createClient } from 'hono-webmvc/client';
import * as assert from 'uvu/assert';
import { openSocket } from './sockets.js';
import { eventually } from './waiting.js';

function toolsFor(server) {
  const get = async (path) => (await fetch(server().url + path)).json();
  return {
    post: (path) => fetch(server().url + path, { method: 'POST' }),
    untilListeners: (topic, count) =>
      eventually(async () => (await get(`/listeners?topic=${topic}`)) === count, `${count} listeners to ${topic}`),
    notesOf: (name) =>
      eventually(async () => {
        const notes = await get(`/notes?of=${name}`);
        return notes.includes('closed') && notes;
      }, `the request ${name} to end`),
    open: (name, query = '', options = {}) =>
      openSocket(`${server().url}/socket?topic=${name}&note=${name}${query}`, options),
    listen(path, { body, ...options } = {}) {
      const call = request(server().url + path, { agent: false, ...options }).on('error', () => {});
      let text = '';
      call.on('response', (response) => response.on('error', () => {}).on('data', (chunk) => (text += chunk)));
      call.end(body);
      return {
        until: (pattern) => eventually(() => pattern.test(text), `${path} to send ${pattern}`),
        leave: () => call.socket.destroy(),
      };
    },
  };
}

export function checkStreams(test, server) {
  const { post, untilListeners, notesOf, listen } = toolsFor(server);

  test('one request listens and another sends; a quiet stream lives on, and leaves nothing behind', async () => {
    const check = async (name, signOfLife?, isRemote = false) => {
      const call = { method: 'POST', headers: { 'content-type': 'application/json' }, body: `["${name}"]` };
      const client = isRemote ? listen(`/remote/${name}`, call) : listen(`/${name}?topic=${name}&note=${name}`);
      await untilListeners(name, 1);
      assert.is((await post(`/publish?topic=${name}&text=first`)).status, 200);
      await client.until(/\{"text":"first"\}\n/);
      if (signOfLife) await client.until(signOfLife);
      await post(`/announce?topic=${name}&text=second`);
      await client.until(/\{"text":"second"\}\n/);
      client.leave();
      // A generator that waits, and takes no signal, can only stop at its next item.
      if (name === 'lines' || name === 'watch')
        await eventually(async () => (await (await post(`/publish?topic=${name}&text=late`)).json()).length === 0);
      await untilListeners(name, 0);
      if (!isRemote) assert.equal(await notesOf(name), ['closed']);
    };
    await Promise.all([
      check('emitter', /\n:\n\n/),
      check('events', /\n:\n\n/),
      check('lines'),
      check('watch', /\}\n\n/, true),
      check('follow', /\}\n\n/, true),
    ]);
    assert.not.match(server().output(), /error|warning/i);
  });

  test('a listener that another request finds to be too far behind is dropped', async () => {
    const client = listen('/emitter?topic=behind&note=behind');
    await untilListeners('behind', 1);
    const sent = await post('/publish?topic=behind&text=a&times=1001');
    assert.equal([sent.status, await sent.json()], [200, [false]]);
    await untilListeners('behind', 0);
    assert.equal(await notesOf('behind'), ['closed']);
    client.leave();
  });
}

export function checkCalls(test, server) {
  const client = () => createClient(`${server().url}/remote`);

  test('a remote call gives its result, or says what is wrong with its arguments', async () => {
    assert.equal(await client().describe(new Date(0)), { year: 1971 });
    const { status, errors } = await client()
      .describe(new Date(0), 'x')
      .catch((error) => error);
    assert.equal([status, errors[0].field], [400, '[1]']);
  });

  test('a remote stream gives its items, and then its failure', async () => {
    const items = [];
    const read = async () => {
      for await (const item of client().breakAfter(3)) items.push(item);
    };
    const { status, detail } = await read().catch((error) => error);
    assert.equal([items, status, detail], [[0, 1, 2], 410, 'No more']);
  });
}

export function checkSockets(test, server) {
  const { post, untilListeners, notesOf, open } = toolsFor(server);

  test('a socket carries text and bytes both ways, and its request ends when the client closes it', async () => {
    const { socket, next, closed } = await open('echo');
    assert.is(await next(), 'open');
    socket.send('你好');
    socket.send(Uint8Array.of(1, 2, 3));
    socket.send('');
    assert.equal([await next(), [...(await next())], await next()], ['你好', [1, 2, 3], '']);
    socket.close(4001);
    await closed;
    assert.equal(await notesOf('echo'), ['left 4001', 'closed']);
  });

  test("the handshake has the handler's cookies, the filters' headers, and the first protocol offered", async () => {
    const { socket, next, headers } = await open('headers', '', { protocols: ['v2', 'v1'] });
    assert.equal([await next(), socket.protocol], ['open v2', 'v2']);
    assert.equal(headers['set-cookie'], ['first=1; Path=/', 'second=2; Path=/']);
    assert.equal([headers['x-filter'], headers['x-frame-options']], ['passed', 'SAMEORIGIN']);
    socket.close();
  });

  test('a guard, a filter after the handler, a missing argument and another origin each refuse a handshake', async () => {
    const answers = [
      await open('refused', '&refuse=guard'),
      await open('refused', '&refuse=late'),
      await openSocket(`${server().url}/socket`),
      await open('refused', '', { origin: 'https://other.test' }),
      await fetch(`${server().url}/socket?topic=refused`),
    ];
    assert.equal(
      answers.map(({ status }) => status),
      [403, 409, 400, 403, 426],
    );
    assert.is(answers[1].body, 'Refused after all');
    await untilListeners('refused', 0);
  });

  test('a socket hears from another request and from another socket', async () => {
    const [first, second] = [await open('room'), await open('room', '', { origin: server().url })];
    await Promise.all([first.next(), second.next()]);
    await post('/announce?topic=room&text=news');
    assert.equal([await first.next(), await second.next()], ['news', 'news']);
    first.socket.send('all hello');
    assert.equal([await first.next(), await second.next()], ['all hello', 'all hello']);
    for (const { socket } of [first, second]) socket.close();
    await untilListeners('room', 0);
  });

  test('a client that just goes leaves nothing behind', async () => {
    const { next, wire } = await open('gone');
    await next();
    wire.destroy();
    assert.equal(await notesOf('gone'), ['left 1006', 'closed']);
  });

  test('the server closes with its own code, with 1009 for a message over maxBodySize, and with 1011 on an error', async () => {
    for (const [message, code] of [
      ['close', 4000],
      ['é'.repeat(501), 1009],
      [new Uint8Array(1001), 1009],
      ['fail', 1011],
    ]) {
      const name = `closing-${message.length}`;
      const { socket, closed } = await open(name);
      socket.send(message);
      const [given, reason] = await closed;
      assert.equal([given, await notesOf(name)], [code, [`left ${code}`, 'closed']]);
      assert.not.match(reason, 'Sample failure');
    }
    await eventually(() => server().output().includes('Sample failure of a listener'));
  });

  test('a client that does not read is dropped', async () => {
    const { socket } = await open('slow', '', { perMessageDeflate: false });
    socket.pause();
    socket.send('flood');
    assert.equal(await notesOf('slow'), ['left 1008', 'closed']);
    socket.terminate();
  });

  test('closing the app closes every socket with 1001', async () => {
    const clients = [await open('last'), await open('last')];
    clients[0].socket.send('close the app');
    for (const { closed } of clients) assert.is((await closed)[0], 1001);
  });
}
