// Runs the examples of docs/observability.md as they are printed there.
import { AsyncLocalStorage } from 'node:async_hooks';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { context, propagation, ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { W3CTraceContextPropagator } from '@opentelemetry/core';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { Hono } from 'hono';
import { routePath } from 'hono/route';
import { GetMapping, getWebRequest, HiddenHttpMethodFilter, RestController } from 'hono-webmvc';
import { pino } from 'pino';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { folderWith, PROJECT } from '../support/files.js';
import { inProcessOnly } from '../support/ways-in.js';
import { errorPagesFor, form, shopWith } from './shop.js';

// OpenTelemetry takes its global provider once in a process.
inProcessOnly();

function importExample(file) {
  const page = readFileSync(join(PROJECT, 'docs/observability.md'), 'utf8');
  const code = page.split(`// ${file}\n`)[1].split('```')[0];
  const resolved = code.replace(/ from '(.+)'/g, (_, name) => ` from '${import.meta.resolve(name)}'`);
  return import(pathToFileURL(join(folderWith({ 'example.mts': resolved }), 'example.mts')).href);
}

const { accessLog } = await importExample('access-log.ts');
const { tracing } = await importExample('tracing.ts');

const exporter = new InMemorySpanExporter();
const storage = new AsyncLocalStorage();
trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }));
propagation.setGlobalPropagator(new W3CTraceContextPropagator());
context.setGlobalContextManager({
  active: () => storage.getStore() ?? ROOT_CONTEXT,
  with: (active, run, self, ...args) => storage.run(active, () => run.apply(self, args)),
});
test.before.each(() => exporter.reset());

function recordingPino() {
  const lines = [];
  return { lines, logger: pino({ base: null, timestamp: false }, { write: (line) => lines.push(JSON.parse(line)) }) };
}

@RestController()
class TracedController {
  @GetMapping('/traced')
  async traced() {
    await new Promise(setImmediate);
    trace.getTracer('sample').startSpan('query').end();
  }
}

const PLACES = {
  'among the filters': (middleware, parts) =>
    shopWith([new HiddenHttpMethodFilter()], {
      ...parts,
      onStartup(servletContext) {
        servletContext.addFilter('observer', middleware).addMappingForUrlPatterns('/*');
        errorPagesFor(500).onStartup(servletContext);
      },
    }),
  'in a parent app': (middleware, parts) =>
    new Hono()
      .use(middleware)
      .route('/', shopWith([new HiddenHttpMethodFilter()], { ...parts, ...errorPagesFor(500) })),
};

for (const [place, appWith] of Object.entries(PLACES)) {
  test(`the access log ${place} has the route and the handler of the request as it came`, async () => {
    const { lines, logger } = recordingPino();
    const app = appWith(accessLog(logger));
    for (const path of ['/items/7', '/items/x', '/forward?to=/items/7', '/broken', '/long.txt'])
      await app.request(path);
    await app.request('/items', form('_method=PUT&name=pen'));
    await app.request('/items', { method: 'DELETE' });
    assert.equal(
      lines.map(({ method, path, route, handler, status }) => [method, path, route, handler, status]),
      [
        ['GET', '/items/7', '/items/{id}', 'ShopController.item', 200],
        ['GET', '/items/x', '/items/{id}', 'ShopController.item', 400],
        ['GET', '/forward', '/forward', 'PageController.forward', 200],
        ['GET', '/broken', '/broken', 'ShopController.broken', 500],
        ['GET', '/long.txt', undefined, 'the files in public', 200],
        ['PUT', '/items', '/items', 'ShopController.replace', 200],
        ['DELETE', '/items', undefined, undefined, 405],
      ],
    );
  });

  test(`the route ${place} has the context path and the servlet's prefix`, async () => {
    const { lines, logger } = recordingPino();
    const app = appWith(accessLog(logger), { contextPath: '/shop', mappings: ['/api/*'] });
    await app.request('/shop/api/items/7');
    await app.request('/shop/unmapped');
    assert.equal(
      lines.map(({ route, status }) => [route, status]),
      [
        ['/shop/api/items/{id}', 200],
        [undefined, 404],
      ],
    );
  });

  test(`a span ${place} is named by the route, and only a 5xx is an error`, async () => {
    const app = appWith(tracing());
    for (const path of ['/items/7', '/nowhere', '/broken']) await app.request(path);
    const [found, missing, broken] = exporter.getFinishedSpans();
    assert.equal([found.name, found.kind], ['GET /items/{id}', SpanKind.SERVER]);
    assert.equal(found.attributes, {
      'http.request.method': 'GET',
      'url.path': '/items/7',
      'http.route': '/items/{id}',
      'http.response.status_code': 200,
    });
    assert.equal([missing.name, missing.status.code, missing.events], ['GET', SpanStatusCode.UNSET, []]);
    assert.equal([broken.name, broken.status.code], ['GET /broken', SpanStatusCode.ERROR]);
    assert.is(broken.events[0].attributes['exception.message'], 'Sample failure');
  });

  test(`a span ${place} continues the caller's trace, and is the parent of the handler's`, async () => {
    const [traceId, spanId] = ['ab'.repeat(16), 'cd'.repeat(8)];
    const app = appWith(tracing(), { web: [TracedController] });
    await app.request('/traced', { headers: { traceparent: `00-${traceId}-${spanId}-01` } });
    const [query, server] = exporter.getFinishedSpans();
    assert.equal([server.spanContext().traceId, server.parentSpanContext.spanId], [traceId, spanId]);
    assert.is(query.parentSpanContext.spanId, server.spanContext().spanId);
  });
}

test('a filter object finds the route after the chain, and not before', async () => {
  const seen = [];
  const filter = {
    async doFilter(request, response, chain) {
      seen.push(request.route);
      await chain.doFilter();
      seen.push(request.route, request.bestMatchingPattern, response.status);
    },
  };
  await shopWith([filter], { contextPath: '/shop' }).request('/shop/items/7');
  assert.equal(seen, [undefined, '/shop/items/{id}', '/items/{id}', 200]);
});

test("Hono sees one catch-all route, and the parent's own routes have no WebRequest", async () => {
  const seen = [];
  const parent = new Hono().use(async (c, next) => {
    await next();
    seen.push([routePath(c, -1), getWebRequest(c)?.route]);
  });
  parent.get('/health', (c) => c.text('up')).route('/', shopWith());
  await parent.request('/health');
  await parent.request('/items/7');
  assert.equal(seen, [
    ['/*', undefined],
    ['/*', '/items/{id}'],
  ]);
});

test('pino as the logger gets a 5xx once, with its stack, and no 4xx', async () => {
  const { lines, logger } = recordingPino();
  const app = shopWith([], { logger });
  for (const path of ['/items/x', '/nowhere', '/broken']) await app.request(path);
  assert.equal(
    lines.map(({ level, msg, err }) => [level, msg, err.message]),
    [[50, 'GET /broken failed', 'Sample failure']],
  );
  assert.match(lines[0].err.stack, 'shop.ts');
});

test.run();
