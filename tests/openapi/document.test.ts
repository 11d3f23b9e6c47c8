import { Hono } from 'hono';
import {
  DeleteMapping,
  ForwardedHeaderFilter,
  GetMapping,
  PostMapping,
  pathVariable,
  RequestMapping,
  RestController,
  requestBody,
  requestParam,
  WebRequest,
} from 'hono-webmvc';
import { ApiResponse, createOpenApiDocument } from 'hono-webmvc/openapi';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { createFixture } from '../conformance/fixture/app.js';
import { appOf } from '../support/app.js';
import { PROJECT } from '../support/files.js';
import { handlerAt } from '../support/handlers.js';
import { bundleForWorkerd, startWorkerd } from '../support/workerd.js';
import { documentOf, NUMBER, namesOf, schemasOf, TEXT } from './describe.js';

const getAt = (path) => handlerAt({ path, method: 'GET' }, [], () => 'ok');
const pathsOf = async (paths, parts = {}) => Object.keys((await documentOf([getAt(paths)], parts)).paths);
const idsOf = ({ paths }) =>
  Object.values(paths).flatMap((methods) => Object.values(methods).map(({ operationId }) => operationId));

test('the options give the info, and the context path is the server', async () => {
  const info = { title: 'Shop', version: '2.0.0', description: 'Sells things' };
  const document = await documentOf([getAt('/a')], { contextPath: '/shop' }, info);
  assert.equal([document.openapi, document.info, document.servers], ['3.1.0', info, [{ url: '/shop' }]]);
  assert.equal(Object.keys(document.paths), ['/a']);
});

test('a path is listed under each servlet mapping that leads to it, and under no other', async () => {
  assert.equal(await pathsOf('/a', { mappings: ['/v1/*', '/v2/*'] }), ['/v1/a', '/v2/a']);
  assert.equal(await pathsOf(['/a', '/b', '/c.do', '/d/{x}'], { mappings: ['/a', '*.do'] }), ['/a', '/c.do', '/d/{x}']);
  const onStartup = (context) => context.addServlet('other', new Hono()).addMapping('/hidden/*');
  assert.equal(await pathsOf(['/a', '/hidden/a'], { onStartup }), ['/a']);
});

test('regexes, wildcards and the rest of a path become plain variables, and literals are encoded', async () => {
  const { paths } = await documentOf([
    getAt(['/a/{year:\\d{4}}-{slug}', '/b/*/t?st/**', '/c/{*rest}', '/café 100%/@me']),
  ]);
  assert.equal(Object.keys(paths), [
    '/a/{year}-{slug}',
    '/b/{wildcard}/t{wildcard2}st/{path}',
    '/c/{rest}',
    '/caf%C3%A9%20100%25/@me',
  ]);
  assert.equal(schemasOf(paths['/a/{year}-{slug}'].get), { year: { ...TEXT, pattern: '^(?:\\d{4})$' }, slug: TEXT });
});

test('paths that differ only in the names of their variables are one path', async () => {
  @RestController()
  class Items {
    @GetMapping('/items/{id}', pathVariable('id'))
    show() {}
    @DeleteMapping('/items/{key}', pathVariable('key', z.number()))
    remove() {}
  }
  const { paths } = await documentOf([Items]);
  assert.equal(Object.keys(paths), ['/items/{id}']);
  assert.equal(schemasOf(paths['/items/{id}'].delete), { id: NUMBER });
});

test('handlers that share a path and a method are one operation, which requires only what all require', async () => {
  @RestController()
  class Imports {
    @PostMapping({ path: '/', consumes: 'application/json' }, requestBody(z.number()), requestParam('by'))
    @ApiResponse({ schema: z.number() })
    json() {}
    @PostMapping({ path: '/', consumes: 'text/csv', params: 'mode=fast' }, requestBody(), requestParam('by'))
    @ApiResponse({ schema: z.boolean() })
    csv() {}
  }
  const operation = (await documentOf([Imports])).paths['/'].post;
  assert.equal(namesOf(operation), ['query by', 'query mode?']);
  assert.equal(operation.requestBody.content, { 'application/json': { schema: NUMBER }, 'text/csv': { schema: TEXT } });
  assert.equal(operation.responses[200].content['application/json'].schema, { anyOf: [NUMBER, { type: 'boolean' }] });
});

test('a mapping for any method has the usual five, but for one that another handler names', async () => {
  @RestController()
  class Verbs {
    @RequestMapping('/', requestParam('q'))
    any() {}
    @DeleteMapping('/')
    remove() {}
    @RequestMapping({ path: '/', method: 'PROPFIND' })
    unknownToOpenApi() {}
  }
  const document = await documentOf([Verbs]);
  assert.equal(idsOf(document), ['any_get', 'any_post', 'any_put', 'any_patch', 'remove']);
  assert.equal(document.paths['/'].delete.parameters, []);
});

test("an operation's id is its method's name, with its controller's or a number where that is needed", async () => {
  @RestController()
  class BookController {
    @GetMapping('/books')
    list() {}
    @GetMapping(['/book', '/tome'])
    show() {}
  }
  @RestController()
  class Shelves {
    @GetMapping('/shelves')
    list() {}
  }
  const document = await documentOf([BookController, Shelves]);
  assert.equal(idsOf(document), ['Book_list', 'show', 'show2', 'Shelves_list']);
  assert.equal(document.paths['/books'].get.tags, ['Book']);
});

test('all dispatchers are described, or the one that is named, with ids that are unique throughout', async () => {
  const app = createFixture({ root: `${PROJECT}tests/conformance` });
  const ids = idsOf(await createOpenApiDocument(app));
  assert.ok(ids.length > 200);
  assert.is(new Set(ids).size, ids.length);
  const { paths } = await createOpenApiDocument(app, { servlet: 'admin' });
  assert.equal([...new Set(Object.keys(paths).map((path) => path.split('/')[1]))], ['admin']);
  assert.match((await createOpenApiDocument(app, { servlet: 'amdin' }).catch(String)) as string, /admin, legacy/);
  await app.close();
});

test('a dispatcher that waits for its first request is described too', async () => {
  const onStartup = (context) => context.getServletRegistration('dispatcher').setLoadOnStartup(-1);
  assert.equal(await pathsOf('/a', { onStartup }), ['/a']);
});

test("a handler serves its own app's document, with the prefix that a proxy adds", async () => {
  const handler = handlerAt({ path: '/openapi.json', method: 'GET' }, [WebRequest], createOpenApiDocument);
  const app = appOf({ web: [handler], filters: [new ForwardedHeaderFilter()] });
  const response = await app.request('/openapi.json', { headers: { 'x-forwarded-prefix': '/outer' } });
  assert.equal(await response.json(), { ...(await createOpenApiDocument(app)), servers: [{ url: '/outer' }] });
});

test('a Worker serves its own document', async () => {
  const worker = await startWorkerd(await bundleForWorkerd(`${PROJECT}tests/openapi/worker.ts`));
  try {
    const { paths } = await (await fetch(`${worker.url}/api/openapi.json`)).json();
    const { schema } = paths['/api/openapi.json'].get.responses[200].content['application/json'];
    assert.equal(schema.properties, { openapi: TEXT });
  } finally {
    await worker.stop();
  }
});

test('anything but an app or a request is refused', async () => {
  for (const given of [new Hono(), undefined]) {
    assert.match(await createOpenApiDocument(given).catch(String), /takes what createApp returns/);
  }
});

test.run();
