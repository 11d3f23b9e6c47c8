// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are placeholders in Java descriptors
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  beans,
  dispatcher,
  errorPage,
  filter,
  filterMapping,
  imported,
  open,
  SPRING_XML,
  servlet,
  servletMapping,
  tags,
  WEB_XML,
  webApp,
} from './support.js';

const GUARD = 'com.example.GuardFilter';
const urls = (...patterns: string[]) => tags('url-pattern', ...patterns);
const constraint = (collection: string) =>
  tags('security-constraint', `${tags('web-resource-collection', collection)}<auth-constraint/>`);

const site = (parts: string[], files = {}) =>
  imported({ [WEB_XML]: webApp(dispatcher(), ...parts), [SPRING_XML]: beans(open('/**')), ...files });

test('a constraint refuses the methods that it lists or does not omit, and HEAD with GET', async () => {
  const app = await site([
    constraint(urls('/read/*') + tags('http-method', 'GET')),
    constraint(urls('/write/*') + tags('http-method', 'post', 'DELETE')),
    constraint(urls('/most/*') + tags('http-method-omission', 'OPTIONS', 'HEAD')),
    constraint(urls('/odd/*') + tags('http-method', 'GET, POST')),
  ]);
  await app.answers({
    '/read/x': 401,
    'HEAD /read/x': 401,
    'POST /read/x': 405,
    '/write/x': 204,
    'POST /write/x': 501,
    'DELETE /write': 501,
    '/most/x': 401,
    'HEAD /most/x': 401,
    'OPTIONS /most/x': 200,
    'POST /odd/x': 501,
  });
});

test('with deny-uncovered-http-methods, a constraint refuses every method', async () => {
  const app = await site([
    constraint(urls('/write/*') + tags('http-method', 'POST')),
    '<deny-uncovered-http-methods/>',
  ]);
  await app.answers({ '/write/x': 401, '/other': 204 });
});

test('a pattern that cannot be translated is widened to its folder', async () => {
  const app = await site([
    filter('guard', GUARD, urls('/a/*.jsp', '/b/**', 'c/*', '/d/x*', '/e/${area}/*', '/two%20words/*')),
    constraint(urls('/f/*/secret')),
  ]);
  await app.answers({
    '/a/x': 501,
    '/b/x/y': 501,
    '/c/x': 501,
    '/d/y': 501,
    '/e/x/y': 501,
    '/f/x/secret': 501,
    '/two%20words/x': 501,
    '/g': 204,
  });
  assert.match(app.printed, 'web.xml:3: The pattern /a/*.jsp is widened to /a/*');
});

test('a constraint on / refuses every path', async () => {
  await (await site([constraint(urls('/'))])).answers({ '/': 401, '/any/path': 401 });
});

for (const [title, part] of Object.entries({
  'a filter on *': filter('guard', GUARD, urls('*')),
  'a filter on a servlet that is not declared': filter('guard', GUARD, tags('servlet-name', 'elsewhere')),
  'a constraint in an unknown namespace': '<security-constraint xmlns="urn:sample"/>',
  'a filter mapping with a misspelt element': filter('guard', GUARD, `${urls('/a')}<urlpattern>/b</urlpattern>`),
  'an XInclude': '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="security.xml"/>',
})) {
  test(`${title} closes every path`, async () => {
    await (await site([part])).answers({ '/': 501, '/any/path': 501 });
  });
}

test('a filter that is only mapped, or that only has the name of a known one, is a guard', async () => {
  const app = await site([
    filterMapping('annotated', urls('/a/*')),
    filter('own', 'com.example.CharacterEncodingFilter', urls('/b/*')),
  ]);
  await app.answers({ '/a/x': 501, '/b/x': 501, '/c': 204 });
});

test('Spring Security closes the paths of its DelegatingFilterProxy, or all if web.xml has none', async () => {
  const spring = { [SPRING_XML]: beans(open('/**'), '<security:http/>') };
  const proxy = filter(
    'springSecurityFilterChain',
    'org.springframework.web.filter.DelegatingFilterProxy',
    urls('/secure/*'),
  );
  await (await site([proxy], spring)).answers({ '/secure/x': 501, '/open': 204 });
  await (await site([], spring)).answers({ '/open': 501 });
});

test('a guard by servlet name closes that servlet alone, and an exact one both spellings of a servlet path', async () => {
  const app = await site(
    [
      dispatcher('one', '/one/*'),
      dispatcher('two', '/two/*'),
      filter('guard', GUARD, tags('servlet-name', 'one')),
      constraint(urls('/two/')),
    ],
    { 'WEB-INF/one-servlet.xml': beans(open('/**')), 'WEB-INF/two-servlet.xml': beans(open('/**')) },
  );
  await app.answers({ '/one/x': 501, '/two/': 401, '/two': 401, '/two/x': 204, '/three': 204 });
});

test('a forward, a welcome file and another spelling of the path all meet the guard of a static file', async () => {
  const app = await imported({
    [WEB_XML]: webApp(
      dispatcher('app', '/app/*'),
      constraint(urls('/index.html', '/private/*')),
      filter('guard', GUARD, urls('*.csv') + tags('dispatcher', 'FORWARD')),
    ),
    [SPRING_XML]: beans(
      '<mvc:view-controller path="/private" view-name="forward:/private/a.txt"/>',
      '<mvc:view-controller path="/table" view-name="forward:/table.csv"/>',
      '<mvc:view-controller path="/open" view-name="forward:/open.txt"/>',
    ),
    'index.html': 'secret',
    'private/a.txt': 'secret',
    'table.csv': 'secret',
    'open.txt': 'open',
  });
  await app.answers({ '/': 401, '/app/private': 401, '/app/table': 501, '/app/open': 200 });
  for (const path of [
    '/private/a.txt',
    '/%70rivate/a.txt',
    '//private/a.txt',
    '/private%2Fa.txt',
    '/x/../private/a.txt',
    '/private;x/a.txt',
  ]) {
    assert.ok([401, 404].includes((await app.request(path)).status), path);
  }
});

test('an error page behind a filter for ERROR dispatches is left out', async () => {
  const app = await imported({
    [WEB_XML]: webApp(
      filter('guard', GUARD, urls('/staff/*') + tags('dispatcher', 'ERROR')),
      errorPage(404, '/staff/404.html'),
    ),
    'staff/404.html': 'secret',
  });
  const response = await app.request('/missing');
  assert.is(response.status, 404);
  assert.not.match(await response.text(), 'secret');
  assert.match(app.printed, 'The error page /staff/404.html is left out');
});

test('an error page in a dispatcher that is closed is left out', async () => {
  const app = await imported({
    [WEB_XML]: webApp(dispatcher('app', '/app/*'), errorPage(404, '/app/404.html')),
    [SPRING_XML]: beans('<mvc:default-servlet-handler/><import resource="missing.xml"/>'),
    'app/404.html': 'secret',
  });
  assert.not.match(await app.text('/missing'), 'secret');
});

test('a file that a servlet of the user or the JSP servlet would have run is not served', async () => {
  const app = await imported({
    [WEB_XML]: webApp(
      servlet('faces', 'com.example.Faces', '*.xhtml'),
      servletMapping('jsp', '*.inc'),
      tags('jsp-config', tags('jsp-property-group', urls('*.page'))),
    ),
    'a.xhtml': 'secret',
    'b.inc': '<%-- secret --%>',
    'c.page': '<%-- secret --%>',
    'd.jspf': 'secret',
    'e.JSP': '<%-- secret --%>',
    '.env': 'secret',
  });
  for (const path of ['/a.xhtml', '/b.inc', '/c.page', '/d.jspf', '/e.JSP', '/.env'])
    assert.not.match(await app.text(path), 'secret');
});

test('a filter that only Java source declares closes the application, unless it is commented out', async () => {
  const project = (annotation: string) => ({
    [`webapp/${WEB_XML}`]: webApp(),
    'webapp/page.html': 'page',
    'java/com/example/Login.java': `package com.example;\n\n${annotation}("/*")\nclass Login {}`,
  });
  const descriptor = `webapp/${WEB_XML}`;
  const closed = await imported(project('@WebFilter'), { descriptor });
  await closed.answers({ '/page.html': 501 });
  assert.match(closed.printed, 'Login.java:3: The class com.example.Login uses @WebFilter');
  await (await imported(project('// @WebFilter'), { descriptor })).answers({ '/page.html': 200 });
});

test.run();
