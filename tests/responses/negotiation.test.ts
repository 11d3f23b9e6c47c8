import { Controller, GetMapping, JsonView, Model, ResponseEntity, ResponseStatusException } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { handlerAt, JSON_TYPE, responseTo, startHandler } from '../support/handlers.js';

const BROWSER = 'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,*/*;q=0.8';
const CSV = 'text/csv';

function negotiating(configure = (_) => {}) {
  return {
    configureMessageConverters: (registry) => registry.add({ supportedMediaTypes: [CSV], write: () => 'csv' }),
    configureContentNegotiation: configure,
  };
}

/** The type that was chosen, or the status if none was. */
async function choice(accept: string, parts = {}) {
  const response = await responseTo([1], accept ? { accept } : {}, { hooks: negotiating(), ...parts });
  return response.ok ? response.headers.get('content-type').split(';')[0] : response.status;
}

const CHOICES = [
  ['no header', '', JSON_TYPE],
  ['a browser', BROWSER, JSON_TYPE],
  ['axios', 'application/json, text/plain, */*', JSON_TYPE],
  ["Java's HttpURLConnection", 'text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2', JSON_TYPE],
  ['capitals and a charset', 'TEXT/CSV; charset=utf-8', CSV],
  ['a wildcard subtype', 'text/*', CSV],
  ['the 64th entry', `${'a/b,'.repeat(63)}text/csv`, CSV],
  ['the 65th entry, which is passed over', `${'a/b,'.repeat(64)}text/csv`, 406],
  ['a higher quality', 'application/json;q=0.5, text/csv;q=0.6', CSV],
  ['a type beside a wildcard', '*/*, text/csv', CSV],
  ['a refusal beside a wildcard', 'application/json;q=0, */*', CSV],
  ['a lower quality beside a wildcard', 'application/json;q=0.1, */*', CSV],
  ['a +json type', 'application/vnd.sample+json', 'application/vnd.sample+json'],
  ['a malformed entry beside a good one', 'nonsense, text/csv', CSV],
  ['nothing that is on offer', 'application/xml', 406],
  ['a refusal of everything', '*/*;q=0', 406],
];
for (const [what, accept, expected] of CHOICES) {
  test(`Accept with ${what} gets ${expected}`, async () => assert.is(await choice(accept), expected));
}

test('one handler gives each client its own choice, in whatever order they come', async () => {
  const app = await startHandler([], () => [1], { hooks: negotiating() });
  for (const [, accept, expected] of [...CHOICES, ...CHOICES.toReversed()].flatMap((row) => [row, row])) {
    const response = await app.request('/', { headers: accept ? { accept } : {} });
    assert.is(response.ok ? response.headers.get('content-type').split(';')[0] : response.status, expected, accept);
    assert.is(response.headers.get('vary'), 'Accept');
  }
});

test('the format parameter outranks Accept once it is favoured', async () => {
  const hooks = negotiating((configurer) => configurer.favorParameter().parameterName('as').mediaType('csv', CSV));
  assert.is(await choice(JSON_TYPE, { hooks, path: '/?as=CSV' }), CSV);
  assert.is(await choice(CSV, { hooks, path: '/?as=json' }), JSON_TYPE);
  assert.is(await choice(CSV, { hooks, path: '/?as=' }), CSV);
  assert.is(await choice('', { hooks, path: '/?as=pdf' }), 406);
  assert.is(await choice(CSV, { path: '/?format=json' }), CSV);
});

test('the default type serves a client that accepts anything', async () => {
  const hooks = negotiating((configurer) => configurer.defaultContentType(CSV));
  for (const accept of ['', '*/*', '*/*;q=0.8']) assert.is(await choice(accept, { hooks }), CSV, accept);
  assert.is(await choice(JSON_TYPE, { hooks }), JSON_TYPE);
  assert.is(await choice('', { hooks, mapping: { path: '/', produces: JSON_TYPE } }), JSON_TYPE);
});

test("a mapping's produces narrows the choice, and an entity's type ends it", async () => {
  const mapping = { path: '/', produces: CSV };
  assert.is(await choice('', { mapping }), CSV);
  assert.is(await choice(JSON_TYPE, { mapping }), 406);
  const response = await responseTo(
    ResponseEntity.ok([1]).contentType(CSV),
    { accept: JSON_TYPE },
    { hooks: negotiating() },
  );
  assert.is(await response.text(), 'csv');
});

test('Vary names Accept where it makes a difference, and only there', async () => {
  const varyOf = async (value, parts) => (await responseTo(value, {}, parts)).headers.get('vary');
  const hooks = negotiating();
  assert.is(await varyOf([1], { hooks }), 'Accept');
  assert.is(await varyOf('a', { mapping: { path: '/', produces: [CSV, 'text/plain'] } }), 'Accept');
  assert.is(await varyOf(ResponseEntity.ok([1]).varyBy('Cookie'), { hooks }), 'Cookie, Accept');
  assert.is(await varyOf([1], {}), null);
  assert.is(await varyOf('a', { hooks }), null);
  assert.is(await varyOf([1], { hooks: negotiating((configurer) => configurer.ignoreAcceptHeader()) }), null);
});

test('an ignored Accept header cannot cause a 406', async () => {
  const hooks = negotiating((configurer) => configurer.ignoreAcceptHeader());
  assert.is(await choice('application/xml', { hooks }), JSON_TYPE);
});

test('handlers that share a path are chosen by Accept or by format, and say Vary', async () => {
  const web = [CSV, JSON_TYPE].map((type) => handlerAt({ path: '/', produces: type }, [], () => type));
  const app = await startApp({ web, hooks: negotiating((configurer) => configurer.favorParameter()) });
  const response = await app.request('/', { headers: { accept: CSV } });
  assert.equal([await response.text(), response.headers.get('vary')], [CSV, 'Accept']);
  assert.is(await (await app.request('/?format=json', { headers: { accept: CSV } })).text(), JSON_TYPE);
});

test('the default error document varies by Accept', async () => {
  const app = await startHandler([], () => Promise.reject(new ResponseStatusException(410)));
  assert.is((await app.request('/')).headers.get('vary'), 'Accept');
});

@Controller()
class ItemController {
  @GetMapping('/', Model)
  show(model) {
    model.addAttribute('item', { id: 1n }).addAttribute('secret', 'hidden');
    return 'item';
  }
}

async function viewFor(accept: string, path = '/') {
  const app = await startApp({
    web: [ItemController],
    root: folderWith({ 'views/item.eta': '<p><%= it.item.id %>' }),
    hooks: {
      configureViewResolvers: (views) =>
        views.enableContentNegotiation(new JsonView('item', 'absent')).addGlobal('user', 'a'),
      configureContentNegotiation: (configurer) => configurer.favorParameter(),
    },
  });
  return app.request(path, { headers: { accept } });
}

test('one handler gives a page or JSON, and the JSON holds only the keys that the view was given', async () => {
  for (const accept of [BROWSER, '*/*']) assert.is(await (await viewFor(accept)).text(), '<p>1');
  assert.is(await (await viewFor(JSON_TYPE)).text(), '{"item":{"id":"1"}}');
  assert.is(await (await viewFor(BROWSER, '/?format=json')).text(), '{"item":{"id":"1"}}');
});

test('a negotiated view varies by Accept', async () => {
  for (const accept of [BROWSER, JSON_TYPE]) assert.match((await viewFor(accept)).headers.get('vary'), /Accept(,|$)/);
});

test('a client that accepts none of the views gets the page, as in Spring', async () => {
  assert.is(await (await viewFor('application/xml')).text(), '<p>1');
});

test.run();
