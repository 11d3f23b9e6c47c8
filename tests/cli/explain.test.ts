import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { explain as explainRequest } from '../../lib/cli/routes/explain.js';
import { applicationOf } from '../../lib/container/application-mark.js';
import { webmvc } from '../support/command.js';
import { assertFails, outputOf, shopProject } from './project.js';

const project = shopProject({
  'narrow.js': `import { createApp, WebApplicationInitializer } from 'hono-webmvc';
    export default createApp(class extends WebApplicationInitializer {
      onStartup(context) { context.addServlet('one', { fetch() {} }).addMapping('/one'); }
    });`,
});

/** Through the command, with its two processes. */
function explainedByCommand(request: string, ...flags: string[]) {
  const result = webmvc(['routes', 'app.js', '--json', '--explain', request, ...flags], project);
  assert.not.match(result.stderr, 'RAN');
  return JSON.parse(outputOf(result));
}

/** By what the command calls, since a run of the command costs as much as all of these together. */
async function explain(line: string, headerLines: string[] = [], module = 'app.js') {
  const { default: app, calls = [] } = await import(pathToFileURL(join(project, module)).href);
  const [path, method] = line.split(' ').reverse();
  const headers = headerLines.map((header) => header.split(': '));
  const explanation = await explainRequest(
    applicationOf(app),
    new Request(`http://localhost${path}`, { method, headers }),
  );
  assert.equal(calls, []);
  return explanation;
}

async function answerTo(...args: Parameters<typeof explain>) {
  const { status, reason } = await explain(...args);
  return `${status}: ${reason}`;
}

test('a request is explained by its servlet, filters, interceptors and handler, none of which runs', () => {
  assert.equal(explainedByCommand('GET /shop/api/items/a%20b?x=1'), {
    servlet: 'api',
    filters: ['everywhere', 'items', 'audit'],
    interceptors: ['interceptor#1', 'Login'],
    handler: 'Items.show',
    pattern: '/items/{id}',
    pathVariables: { id: 'a b' },
  });
});

test('the path is read as the server reads it, and only the interceptors of that very path count', () => {
  const { handler, interceptors } = explainedByCommand('head /shop/x/../api/%69tems/0');
  assert.equal([handler, interceptors], ['Items.show', ['interceptor#1']]);
});

test('a refusal is printed with its status, its reason, and the routes that have the path', () => {
  assert.fixture(
    outputOf(webmvc(['routes', 'app.js', '--explain', 'DELETE /shop/api/items'], project)),
    `Servlet  api
Filters  everywhere, items, audit
Handler  none
Answer   405: The method DELETE is not supported here

Routes with this path:
  METHOD  PATH                                HANDLER       INTERCEPTORS
  POST    /items [consumes application/json]  Items.create  interceptor#1, Login
`,
  );
});

test('headers and the query decide between a handler and 415, 406, 400 or 404', async () => {
  assert.is(explainedByCommand('POST /shop/api/items', '-H', 'Content-Type: application/json').handler, 'Items.create');
  assert.match(await answerTo('POST /shop/api/items', ['Content-Type: multipart/form-data; boundary=x']), /^415: /);
  assert.match(await answerTo('/shop/api/report?year=1', ['Accept: text/html']), /^406: .*text\/csv/);
  assert.is(await answerTo('/shop/api/report'), '400: The parameters must meet year');
  const { status, candidates } = await explain('/shop/api/beta');
  assert.equal([status, candidates[0].conditions], [404, 'headers x-beta']);
});

test('a path that reaches no servlet says why', async () => {
  assert.is(await answerTo('/api/items/1'), '404: /api/items/1 is outside the context path /shop');
  assert.is(await answerTo('/two', [], 'narrow.js'), '404: No servlet is mapped to /two');
  assert.match(await answerTo('/shop/%zz'), /^400: The path holds a % escape/);
});

test('a resource handler and the default servlet tell whether they have the file', async () => {
  const outcomeOf = (request: string) => explain(request).then(({ handler, status }) => [handler, status]);
  assert.equal(await outcomeOf('/shop/assets/logo.svg'), ['the files in assets', undefined]);
  assert.equal(await outcomeOf('/shop/assets/none.svg'), ['the files in assets', 404]);
  assert.equal(await outcomeOf('/shop/site.css'), ['the files in public', undefined]);
  assert.is(explainedByCommand('/shop/assets/logo.svg').handler, 'the files in assets');
  assert.is(await answerTo('/shop/none.css'), '404: There is no such file');
});

test("the framework's own answers are given: OPTIONS, a view controller's 405, a redirect", async () => {
  assert.is(await answerTo('OPTIONS /shop/api/items'), '200: The path allows OPTIONS, POST');
  assert.match(await answerTo('POST /shop/'), /^405: /);
  assert.is(await answerTo('/shop/api/report/'), '308: A redirect to /shop/api/report');
});

test('a CORS preflight is granted or refused before any handler', async () => {
  const ask = (path: string, origin: string) =>
    answerTo(`OPTIONS /shop/api${path}`, [`Origin: https://${origin}.example`, 'Access-Control-Request-Method: GET']);
  assert.is(await ask('/items/1', 'friend'), '200: The CORS preflight is granted');
  assert.match(await ask('/items/1', 'stranger'), /^403: .*origin is not allowed/);
  assert.match(await ask('/report', 'friend'), /^403: .*no CORS mapping/);
});

test("neither another kind of servlet nor a handler of the user's own kind is run", async () => {
  assert.match((await explain('/shop/health')).handler, 'no dispatcher');
  assert.is((await explain('/shop/own')).handler, 'ownHandler');
});

test('a malformed request or header is refused before the app is loaded', () => {
  const run = (...args: string[]) => webmvc(['routes', 'app.js', ...args], project);
  assertFails(run('--explain', 'GET items'), /^webmvc: "GET items" is not a request/);
  assertFails(run('--explain', '/', '-H', 'Accept'), /^webmvc: "Accept" is not a header/);
  assertFails(run('--explain', '/', '-H', 'Bad name: x'), /^webmvc: The request cannot be made/);
  assertFails(run('-H', 'Accept: */*'), /^webmvc: --header needs --explain/);
});

test.run();
