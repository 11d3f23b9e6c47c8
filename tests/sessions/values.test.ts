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
