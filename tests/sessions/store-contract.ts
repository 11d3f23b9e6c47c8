import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { withClock } from '../support/clock.js';
import { clientOf, startSessionApp } from './session-app.js';

interface Subject {
  name: string;
  createStore(): unknown;
  /** Whether sessions are on the server, where they can be merged and revoked. */
  isOnServer: boolean;
  /** Lets time pass for a store that has a clock of its own. */
  age?(seconds: number): Promise<unknown>;
}

/** What every session store promises. */
export function storeContract({ name, createStore, isOnServer, age }: Subject) {
  const test = suite(name);

  /** Runs the body with a client that has signed in, under a timeout of ten minutes. */
  const rule = (title: string, body) =>
    test(title, () =>
      withClock(async (advance) => {
        const app = await startSessionApp(createStore(), { onStartup: (context) => context.setSessionTimeout(10) });
        const client = clientOf(app);
        await client.set('user', 'ada');
        const wait = (minutes: number) => {
          advance(minutes * 60);
          return age?.(minutes * 60);
        };
        await body(client, { app, wait });
        assert.equal(app.log.errors, []);
      }),
    );

  rule('an attribute is there for its own client, and for no other', async (client, { app }) => {
    await clientOf(app).set('user', 'grace');
    assert.is(await client.get('user'), 'ada');
    assert.is(await clientOf(app).get('user'), undefined);
  });

  rule('values come back with their types', async (client) => {
    const values = {
      empty: '',
      zero: 0,
      no: false,
      nothing: null,
      big: 2n ** 70n,
      date: new Date('2024-02-29T12:00:00.001Z'),
      text: '中文 😀 "\\ \r\n\0 ; </script>',
      halfAnEmoji: '😀'.slice(0, 1),
      nested: { map: new Map([[1, new Set(['a'])]]), list: [undefined, -Infinity], bytes: new Uint8Array([0, 255]) },
    };
    for (const [key, value] of Object.entries(values)) await client.set(key, value);
    for (const [key, value] of Object.entries(values)) assert.equal(await client.get(key), value, key);
  });

  rule('any text names an attribute', async (client) => {
    const names = ['', 'version', 'interval', 'a:user', '__proto__', 'constructor', '名 字'];
    for (const key of names) await client.set(key, `value of ${key}`);
    for (const key of names) assert.is(await client.get(key), `value of ${key}`);
    assert.equal(await client.read((session) => session.getAttributeNames().sort()), [...names, 'user'].sort());
  });

  rule('a change made in place is saved without setAttribute', async (client) => {
    await client.set('cart', new Set());
    await client.change((session) => session.getAttribute('cart').add('tea'));
    assert.equal(await client.get('cart'), new Set(['tea']));
  });

  rule('a subclass of a built-in type is refused, and the session stays as it was', async (client, { app }) => {
    class Cart extends Map {}
    assert.is((await client.set('user', { cart: new Cart() })).status, 500);
    assert.match(app.log.errors.pop().error.message, /"user" cannot be stored: Cart .*addSessionClass/);
    assert.is(await client.get('user'), 'ada');
  });

  rule('a session outlives its last attribute, with its id and creation time', async (client, { wait }) => {
    const identity = ({ id, creationTime, isNew }) => ({ id, creationTime, isNew });
    const before = await client.read(identity);
    await wait(1);
    await client.change((session) => session.removeAttribute('user'));
    assert.equal(await client.read((session) => session.getAttributeNames()), []);
    assert.equal(await client.read(identity), { ...before, isNew: false });
  });

  rule('an id that the client made up is never adopted', async (_, { app }) => {
    for (const id of ['A'.repeat(22), 'A'.repeat(43), '*', '1.', '1.AAAA', '%00', '%', '__proto__']) {
      const client = clientOf(app, new Map([['SESSION', id]]));
      assert.is(await client.read(() => 'found'), undefined, id);
      await client.set('user', 'eve');
      assert.is.not(await client.read((session) => session.id), id);
      assert.is(await client.get('user'), 'eve');
    }
  });

  rule('changeId keeps the attributes, old and new, under the new id', async (client) => {
    const oldId = await client.read((session) => session.id);
    let newId: string;
    await client.change((session) => {
      newId = session.changeId();
      session.setAttribute('role', 'admin');
    });
    assert.is.not(newId, oldId);
    assert.is(await client.read((session) => session.id), newId);
    assert.equal([await client.get('user'), await client.get('role')], ['ada', 'admin']);
  });

  rule('a cookie from before changeId gains nothing from the login', async (client) => {
    const earlier = client.copy();
    await client.change((session) => {
      session.setAttribute('role', 'admin');
      session.changeId();
    });
    assert.is(await earlier.get('role'), undefined);
  });

  rule('invalidate removes the cookie', async (client) => {
    await client.change((session) => session.invalidate());
    assert.is(client.cookies.size, 0);
  });

  rule('a session that is started after invalidate has nothing of the old one', async (client) => {
    await client.change(async (session, request) => {
      session.invalidate();
      (await request.getSession()).setAttribute('notice', 'Signed out');
    });
    assert.equal(await client.read((session) => session.getAttributeNames()), ['notice']);
  });

  rule('each use restarts the timeout, and an idle session expires', async (client, { wait }) => {
    for (let round = 0; round < 3; round++) {
      await wait(7);
      assert.is(await client.get('user'), 'ada');
    }
    await wait(11);
    assert.is(await client.get('user'), undefined);
  });

  rule('a session keeps a timeout of its own', async (client, { wait }) => {
    await client.change((session) => session.setMaxInactiveInterval(3600));
    await client.set('theme', 'dark');
    await wait(50);
    assert.is(await client.read((session) => session.maxInactiveInterval), 3600);
    await wait(61);
    assert.is(await client.get('user'), undefined);
  });

  if (isOnServer) serverRules(rule);
  return test;
}

function serverRules(rule) {
  rule('overlapping requests that set different keys both keep theirs', async (client) => {
    const finish = await client.hold((session) => session.setAttribute('slow', 1));
    await client.set('quick', 2);
    await finish();
    assert.equal([await client.get('slow'), await client.get('quick')], [1, 2]);
  });

  rule('a slow request does not write back what it only read', async (client) => {
    await client.set('cart', { items: ['tea'], since: new Date(0) });
    const finish = await client.hold((session) => {
      session.setAttribute('seen', [session.getAttribute('cart').items.length, session.getAttribute('user')]);
    });
    await client.change((session) => {
      session.getAttribute('cart').items.push('milk');
      session.removeAttribute('user');
      session.setMaxInactiveInterval(99);
    });
    await finish();
    assert.equal((await client.get('cart')).items, ['tea', 'milk']);
    assert.is(await client.get('user'), undefined);
    assert.is(await client.read((session) => session.maxInactiveInterval), 99);
  });

  for (const [what, action] of Object.entries({
    'sets an attribute': (session) => session.setAttribute('slow', 1),
    'changes the id': (session) => session.changeId(),
  })) {
    rule(`a logout stands although a slower request ${what}`, async (client) => {
      const copy = client.copy();
      const finish = await client.hold(action);
      await client.change((session) => session.invalidate());
      assert.equal((await finish()).headers.getSetCookie(), []);
      assert.is(await copy.read(() => 'found'), undefined);
    });
  }

  rule('the old id stays dead after changeId, although a slower request writes to it', async (client) => {
    const copy = client.copy();
    const finish = await client.hold((session) => session.setAttribute('slow', 1));
    await client.change((session) => session.changeId());
    await finish();
    assert.is(await copy.read(() => 'found'), undefined);
    assert.is(await client.get('user'), 'ada');
  });
}
