import { deepStrictEqual } from 'node:assert';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { Controller, GetMapping, MemorySessionStore, RedirectAttributes } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startupErrorOf } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { clientOf, startSessionApp } from './session-app.js';

class Cart {
  items = [];

  add(item) {
    this.items.push(item);
    return this;
  }
}

class Money {
  #cents: number;

  constructor(cents: number) {
    this.#cents = cents;
  }

  get cents() {
    return this.#cents;
  }
}

class Tags extends Set {}

@Controller()
class PageController {
  @GetMapping('/page')
  page() {
    return 'page';
  }

  @GetMapping('/flash-tags', RedirectAttributes)
  flashTags(redirect) {
    redirect.addFlashAttribute('tags', new Tags());
    return 'redirect:/elsewhere';
  }

  @GetMapping('/flash', RedirectAttributes)
  flash(redirect) {
    redirect.addFlashAttribute('cart', new Cart());
    return 'redirect:/elsewhere';
  }
}

const root = folderWith({ 'views/page.eta': 'Hello, <%= session.user %>' });

function register(servletContext) {
  servletContext.addSessionClass('Cart', Cart);
  servletContext.addSessionClass('Money', Money, { encode: ({ cents }) => cents, decode: (cents) => new Money(cents) });
}

async function start(onStartup = register, store?) {
  const app = await startSessionApp(store, { web: [PageController], root, onStartup });
  return { app, client: clientOf(app) };
}

/** A value either makes the round trip, or is refused at the start or when it is saved. */
async function assertKeptOrRefused(onStartup, value, isIntact) {
  const started = await start(onStartup).catch((error) => assert.is(error.name, 'StartupError'));
  if (!started) return;
  const { app, client } = started;
  if ((await client.set('value', value)).ok) assert.ok(isIntact(await client.get('value')));
  else assert.match(app.log.errors[0].error.message, /"value" cannot be stored/);
}

test('a registered class comes back with its methods, and what they change is saved', async () => {
  const { client } = await start();
  await client.set('cart', new Cart());
  await client.change((session) => session.getAttribute('cart').add('tea'));
  assert.equal(await client.get('cart'), new Cart().add('tea'));
});

test('a class with a codec keeps its private state, at any depth, and zero too', async () => {
  const { client } = await start();
  await client.set('carts', new Map([['mine', new Cart().add(new Money(0)).add(new Money(250))]]));
  const { items } = (await client.get('carts')).get('mine');
  assert.equal([items[0].cents, items[1].cents], [0, 250]);
});

test('the memory store keeps a copy, as the other stores must', async () => {
  const { client } = await start();
  const list = ['tea'];
  await client.set('list', list);
  list.push('added after the request');
  assert.equal(await client.get('list'), ['tea']);
});

test('what cannot be stored is an error that names the attribute and the fix, and nothing else is saved', async () => {
  class GiftCart extends Cart {}
  for (const value of [new GiftCart(), { callback() {} }, [Symbol('x')], Promise.resolve()]) {
    const { app, client } = await start();
    await client.set('user', 'ada');
    const response = await client.change((session) => {
      session.setAttribute('user', 'grace');
      session.setAttribute('thing', value);
    });
    assert.is(response.status, 500);
    assert.is(app.log.errors.length, 1);
    assert.match(app.log.errors[0].error.message, /"thing" cannot be stored.*addSessionClass/);
    assert.is(await client.get('user'), 'ada');
  }
});

test('an instance that its own items refer back to is never saved in a form that cannot be read', async () => {
  const cart = new Cart();
  cart.add({ name: 'tea', cart });
  await assertKeptOrRefused(register, cart, (found) => found.items[0].cart === found);
});

test('a subclass of a collection never loses its elements in silence', async () => {
  const onStartup = (servletContext) => servletContext.addSessionClass('Tags', Tags);
  await assertKeptOrRefused(onStartup, new Tags(['a']), (found) => found.has('a'));
});

const BUILT_INS = [
  [Map],
  [Set],
  [Array],
  [Date, 0],
  [RegExp, 'a'],
  [URL, 'https://example.com/'],
  [URLSearchParams, 'a=1'],
  [Uint8Array, 2],
  [Float64Array, 2],
  [ArrayBuffer, 2],
  [DataView, new ArrayBuffer(2)],
  [Number, 1],
  [String, 'a'],
  [Boolean, true],
];

test('a built-in type comes back, and its subclass is refused wherever it is', async () => {
  const { app, client } = await start();
  const places = [(v) => v, (v) => ({ a: [v] }), (v) => new Map([[v, 1]]), (v) => new Cart().add(new Set([v]))];
  for (const [BuiltIn, ...args] of BUILT_INS) {
    await client.set('value', new BuiltIn(...args));
    assert.is((await client.get('value')).constructor, BuiltIn);
    class Own extends BuiltIn {}
    for (const place of places) {
      assert.is((await client.set('value', place(new Own(...args)))).status, 500, BuiltIn.name);
      assert.match(app.log.errors.pop().error.message, /"value" cannot be stored: Own is not a registered class/);
    }
  }
});

test('a look-alike, a subclass added in place and one in a flash attribute are refused too', async () => {
  class Lookup {
    [Symbol.toStringTag] = 'Map';
    *[Symbol.iterator]() {}
  }
  const { app, client } = await start();
  await client.set('lists', [[]]);
  await client.set('value', new Lookup());
  await client.set('value', runInNewContext('new (class Map extends globalThis.Map {})()'));
  await client.change((session) => session.getAttribute('lists').fill(new (class Rows extends Array {})()));
  await client.request('/flash-tags');
  const names = app.log.errors.map(({ error }) => /(\w+) is not a registered/.exec(error.message)[1]);
  assert.equal(names, ['Lookup', 'Map', 'Rows', 'Tags']);
});

test('a registered subclass, a Buffer and the values of another realm are kept', async () => {
  const codec = { encode: (tags) => [...tags], decode: (items) => new Tags(items) };
  const { client } = await start((servletContext) => servletContext.addSessionClass('Tags', Tags, codec));
  await client.set('values', [new Tags(['a']), Buffer.from('é'), runInNewContext('[new Map(), new Uint8Array(1)]')]);
  const [tags, buffer, foreign] = await client.get('values');
  assert.equal([tags.constructor, [...tags], buffer.toString()], [Tags, ['a'], 'é']);
  assert.equal(foreign, [new Map(), new Uint8Array(1)]);
});

test('plain data comes back as it was stored', async () => {
  const { client } = await start();
  const anything = fc.anything({
    key: fc.constantFrom('a', '0', 'length', 'constructor'),
    withSparseArray: true,
    withDate: true,
  });
  for (const value of fc.sample(anything, { seed: 1, numRuns: 60 })) {
    await client.set('value', value);
    deepStrictEqual(await client.get('value'), value);
  }
});

test('every kind of change in place to plain data is saved', async () => {
  const { client } = await start();
  const make = () => {
    const address = { city: 'Oslo' };
    const order = {
      count: 0,
      at: new Date(0),
      note: undefined,
      lines: [{ sku: 'tea' }, 2],
      home: address,
      work: address,
    };
    return Object.assign(order, { self: order });
  };
  const changes = [
    (order) => order.count++,
    (order) => (order.count = -0),
    (order) => (order.added = undefined),
    (order) => delete order.note,
    (order) => delete order.note && Object.assign(order, { other: undefined }),
    (order) => delete order.count && Object.assign(order, { count: 0 }),
    (order) => order.at.setTime(1),
    (order) => order.lines.pop(),
    (order) => order.lines.push(undefined),
    (order) => order.lines.reverse(),
    (order) => (order.lines[0].sku = 'milk'),
    (order) => (order.self.work.city = 'Bergen'),
    (order) => (order.work = { ...order.home }),
  ];
  const shapeOf = (order) => [order, Object.keys(order), order.home === order.work, order.self === order];
  for (const change of changes) {
    const expected = make();
    change(expected);
    await client.set('order', make());
    await client.change((session) => change(session.getAttribute('order')));
    deepStrictEqual(shapeOf(await client.get('order')), shapeOf(expected), String(change));
  }
});

test('a name is registered once', async () => {
  const error = await startupErrorOf({
    onStartup: (servletContext) => servletContext.addSessionClass('Cart', Cart).addSessionClass('Cart', Money),
  });
  assert.is(error.code, 'MVC_DUPLICATE_NAME');
});

/** A client whose session was filled before a release that no longer registers Cart. */
async function afterRelease(fill) {
  const store = new MemorySessionStore();
  const { client } = await start(register, store);
  await client.set('user', 'ada');
  await fill(client);
  const { app } = await start(() => {}, store);
  return { app, client: client.copy(app) };
}

test('an attribute of a class that is no longer registered fails only those who ask for it', async () => {
  const { app, client } = await afterRelease((earlier) => earlier.set('cart', new Cart()));
  assert.is((await client.change((session) => session.getAttribute('cart'))).status, 500);
  assert.match(app.log.errors[0].error.message, /"cart" cannot be read/);
  assert.is(await client.text('/page'), 'Hello, ada');
});

test('flash attributes that can no longer be read do not lock their client out of every page', async () => {
  const { client } = await afterRelease((earlier) => earlier.request('/flash'));
  assert.is(await client.text('/page'), 'Hello, ada');
});

test.run();
