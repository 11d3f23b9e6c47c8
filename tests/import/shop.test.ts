import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { PROJECT } from '../support/files.js';
import { imported } from './support.js';

const CONTROLLER = `import { Controller, DeleteMapping, Environment, GetMapping, HttpSession, PostMapping, ResponseBody, WebRequest } from 'hono-webmvc';
import { OutOfStockException } from '../placeholders.js';

@Controller()
export class CartController {
  @GetMapping('/name', Environment) @ResponseBody()
  name(environment: Environment) { return environment.get('shopName'); }
  @GetMapping('/greeting', WebRequest) @ResponseBody()
  greeting(request: WebRequest) { return request.getMessage('greeting'); }
  @GetMapping('/visit', HttpSession) @ResponseBody()
  visit(session: HttpSession) { session.setAttribute('seen', true); return String(session.maxInactiveInterval); }
  @DeleteMapping('/cart') @ResponseBody()
  empty() { return 'emptied'; }
  @PostMapping('/photo') @ResponseBody()
  photo() { return 'saved'; }
  @GetMapping('/buy')
  buy() { throw new OutOfStockException(); }
}
`;

const shop = await imported(join(PROJECT, 'tests/fixtures/import/shop'), {
  descriptor: 'src/main/webapp/WEB-INF/web.xml',
  added: {
    'components/shop-web-components.ts': CONTROLLER,
    'views/errors/stock.eta': 'Sold out',
    'views/web-inf/errors/method.eta': 'Wrong method',
  },
});

test('each dispatcher answers at its mapping, with its view, redirect and status controllers', async () => {
  await shop.answers({ '/': 200, '/about': 200, '/gone': 410, '/api/ping': 204, '/ping': 404 });
  const moved = await shop.request('/café?from=mail');
  assert.equal([moved.status, moved.headers.get('location')], [301, '/about?from=mail']);
});

test('filters, interceptors, constraints and servlets of the user refuse their requests, and no others', async () => {
  await shop.answers({
    '/api/orders/ping': 501,
    '/account/orders': 501,
    '/account/unported': 501,
    '/account/help': 200,
    '/admin/': 401,
    '/admin/index.html': 401,
    '/sales.pdf': 501,
  });
});

test('static files are copied from the web root and the classpath, and served with their cache period', async () => {
  const styles = await shop.request('/assets/site.css');
  assert.equal([await styles.text(), styles.headers.get('cache-control')], ['body { margin: 0; }\n', 'max-age=600']);
  assert.is(await shop.text('/docs/'), '<p>Docs index</p>\n');
  await shop.answers({ '/assets/app.js': 200, '/css/site.css': 200 });
});

test('neither the source of a JSP nor anything below WEB-INF can be asked for', async () => {
  assert.match(await shop.text('/legal.jsp', { method: 'POST' }), '<p>Legal</p>');
  assert.not.match(await shop.text('/legal.jsp'), 'java source');
  assert.not.match(Object.keys(shop.files).join(), '.jsp');
  await shop.answers({ '/WEB-INF/web.xml': 404, '/WEB-INF/errors/method.jsp': 404, '/WEB-INF/views/home.jsp': 404 });
});

test('error pages show a static file or the template that stands for a JSP', async () => {
  assert.is(await shop.text('/nowhere'), '<p>No such page</p>\n');
  assert.is(await shop.text('/about', { method: 'PUT' }), 'Wrong method');
});

test('a ported controller is found by the scan, and meets the parameters, filters and exception mappings', async () => {
  assert.is(await shop.text('/name'), 'Café <Sample> & Co');
  assert.is(await shop.text('/cart', { method: 'POST', body: new URLSearchParams({ _method: 'DELETE' }) }), 'emptied');
  const failure = await shop.request('/buy');
  assert.equal([failure.status, await failure.text()], [409, 'Sold out']);
});

test('the locale beans and the message bundles carry over', async () => {
  assert.is(await shop.text('/greeting'), 'Bonjour');
  const changed = await shop.request('/greeting?lang=en');
  assert.is(await changed.text(), 'Hello');
  assert.match(changed.headers.get('set-cookie'), /^language=en; Max-Age=3600/);
});

test('the session settings carry over', async () => {
  const response = await shop.request('/visit');
  assert.is(await response.text(), '1200');
  assert.match(response.headers.get('set-cookie'), /^SHOP=.*; Secure/);
});

test('multipart-config limits uploads', async () => {
  const upload = async (size: number) => {
    const body = new FormData();
    body.set('photo', new File([new Uint8Array(size)], 'photo.png'));
    return (await shop.request('/photo', { method: 'POST', body })).status;
  };
  assert.equal([await upload(100), await upload(101)], [200, 413]);
});

test("a CORS mapping takes its origin from the root context's property file", async () => {
  const preflight = (origin: string) =>
    shop.request('/api/ping', { method: 'OPTIONS', headers: { origin, 'access-control-request-method': 'PUT' } });
  assert.is((await preflight('https://partner.example')).headers.get('access-control-max-age'), '60');
  assert.is((await preflight('https://other.example')).status, 403);
});

test('what is not translated is printed with its file and line, and marked in the output', () => {
  const output = Object.values(shop.files).join('\n');
  const expected = {
    'root-context.xml:8': 'BasicDataSource',
    'root-context.xml:11': 'tx:annotation-driven',
    'shop-servlet.xml:22': 'LoginInterceptor',
    'views.xml:10': 'OutOfStockException',
    'web.xml:18': 'WarmUpListener',
    'web.xml:20': 'AuditFilter',
    'web.xml:51': 'ReportServlet',
    'web.xml:59': 'security-constraint',
  };
  for (const [place, subject] of Object.entries(expected)) {
    assert.match(shop.printed, new RegExp(`^src/main/\\S*/${place}: .*${subject}`, 'm'));
    assert.match(output, new RegExp(`TODO \\S*${place}: `));
  }
});

test('values that only untranslated beans use stay out of the report and the output', () => {
  assert.not.match(shop.printed + Object.values(shop.files).join(), 'sample-password');
});

test('the output imports nothing but the public entries and its own files', () => {
  const sources = Object.values(shop.files).flatMap((text) =>
    [...text.matchAll(/ from '([^.'][^']*)';/g)].map(([, name]) => name),
  );
  assert.equal([...new Set(sources)].sort(), ['hono-webmvc', 'hono-webmvc/node', 'hono-webmvc/security']);
});

test.run();
