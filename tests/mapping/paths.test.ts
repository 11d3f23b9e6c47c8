import { once } from 'node:events';
import { get } from 'node:http';
import { runInNewContext } from 'node:vm';
import { pathVariable, RequestMapping, RestController } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { appOf, startApp, withServer } from '../support/app.js';
import { answerOf, assertStartFails, matchEcho, rest, statusOf } from '../support/routes.js';

async function matchOf(patterns, path, parts = {}) {
  const app = await startApp({ web: patterns.map(matchEcho), ...parts });
  return (await app.request(`http://localhost${path}`)).json();
}

test('%2F decodes inside a variable and never separates', async () => {
  assert.equal(await matchOf(['/a/b', '/{x}'], '/a%2fb'), { pattern: '/{x}', variables: { x: 'a/b' } });
  assert.equal((await matchOf(['/{x}'], '/a%252Fb')).variables, { x: 'a%2Fb' });
});

test('a semicolon is an ordinary character', async () => {
  assert.equal(await matchOf(['/a', '/{x}'], '/a;v=1'), { pattern: '/{x}', variables: { x: 'a;v=1' } });
});

test('a malformed escape is a 400 that is not logged', async () => {
  const app = await startApp({ web: [matchEcho('/**')] });
  for (const path of ['/%', '/%zz', '/%C3', '/%FF/a']) assert.is(await statusOf(app, path), 400, path);
  assert.equal(app.log.errors, []);
});

test('filters, interceptors and handlers see one path, however it is spelt on the wire', async () => {
  const stamp = (name, response) => Boolean(response.addHeader('x-guards', name));
  const filter = { doFilter: (_request, response, chain) => stamp('filter', response) && chain.doFilter() };
  const interceptor = { preHandle: (_request, response) => stamp('interceptor', response) };
  const app = appOf({
    web: [rest('/admin/users', 'users')],
    hooks: { addInterceptors: (registry) => registry.addInterceptor(interceptor).addPathPatterns('/admin/**') },
    onStartup: (servletContext) => void servletContext.addFilter('guard', filter).addMappingForUrlPatterns('/admin/*'),
  });
  await withServer(app, async (url) => {
    const send = async (path) => {
      const [response] = await once(get(url, { path, agent: false }), 'response');
      response.resume();
      return [response.statusCode, response.headers['x-guards']];
    };
    for (const path of ['/%61dmin/users', '/x/../admin/users', '/x/%2e%2E/admin/./users', '/../admin/users'])
      assert.equal(await send(path), [200, 'filter, interceptor'], path);
    for (const path of ['//admin/users', '/admin%2Fusers', '/admin;x/users', '/ADMIN/users', '/x/..%2Fadmin/users'])
      assert.equal(await send(path), [404, undefined], path);
  });
});

for (const [rule, path, better, worse] of [
  ['the leftmost literal', '/a/b', '/a/{y}', '/{x}/b'],
  ['the one with a regex', '/7', '/{id:\\d+}', '/{name}'],
  ['a literal before a regex', '/a/b', '/a/{y}', '/{x:a}/b'],
]) {
  test(`of two equally specific patterns, ${rule} wins`, async () => {
    assert.is((await matchOf([better, worse], path)).pattern, better);
    assert.is((await matchOf([worse, better], path)).pattern, better);
  });
}

test('a tie that no rule settles has one winner, whatever the order of declaration', async () => {
  const patterns = ['/{a:\\d+}', '/{b:\\w+}'];
  const winner = await matchOf(patterns, '/7');
  assert.ok(patterns.includes(winner.pattern));
  assert.equal(await matchOf(patterns.toReversed(), '/7'), winner);
});

test('a regex may hold groups, slashes and Unicode classes, and a dot is one character', async () => {
  assert.equal((await matchOf(['/{a:(x|y)+}-{b:[^/]+}'], '/xy-z')).variables, { a: 'xy', b: 'z' });
  assert.equal((await matchOf(['/{word:\\p{L}+}'], '/thé')).variables, { word: 'thé' });
  assert.equal((await matchOf(['/{mark:.}'], '/😀')).variables, { mark: '😀' });
  await assertStartFails({ web: [matchEcho('/{a:[}')] }, 'MVC_INVALID_PATTERN', '/{a:[}');
});

test('a long segment that nearly matches is answered, with or without a regex in the pattern', async () => {
  const app = await startApp({ web: ['/glob/{a}-{b}-{c}-{d}.txt', '/regex/{a}-{b}-{c}-{d:\\d+}'].map(matchEcho) });
  for (const [kind, status] of Object.entries({ glob: 404, regex: 400 })) {
    // Backtracking over this path would take hours; the limit only keeps a failure from hanging the suite.
    const send = () => app.request(`/${kind}/${'-'.repeat(15_000)}`);
    assert.is((await runInNewContext('send()', { send }, { timeout: 30_000 })).status, status);
  }
});

for (const [outer, inner, pattern] of [
  ['/a', '', '/a'],
  ['/a', '/', '/a/'],
  ['a', 'b', '/a/b'],
  ['/a/', '/b', '/a/b'],
  ['/', '/b', '/b'],
  ['', '', '/'],
  ['/a/*', '/b', '/a/b'],
  ['/{x}', '/b', '/{x}/b'],
  ['/*.do', '/list', '/list.do'],
  ['/**', '/b', '/b'],
]) {
  test(`"${outer}" on a class and "${inner}" on its method make ${pattern}`, async () => {
    @RestController()
    @RequestMapping(outer)
    class Joined extends matchEcho(inner) {}
    assert.is((await matchOf([], pattern.replace('{x}', 'x'), { web: [Joined] })).pattern, pattern);
  });
}

test('several paths on a class and on a method multiply, and a variable may be in only some', async () => {
  @RestController()
  @RequestMapping(['/a', '/b'])
  class Many extends rest(['', '/{id}'], pathVariable('id', z.int().default(0)), (id) => `id ${id}`) {}
  const app = await startApp({ web: [Many] });
  const answers = await Promise.all(['/a', '/b', '/a/1', '/b/2'].map((path) => answerOf(app, path)));
  assert.equal(answers, ['200 id 0', '200 id 0', '200 id 1', '200 id 2']);
});

test('addPathPrefix goes before the paths of the controllers that it selects', async () => {
  const web = [matchEcho('/a'), matchEcho('/b')];
  const hooks = { configurePathMatch: (configurer) => configurer.addPathPrefix('/api', (type) => type === web[0]) };
  const app = await startApp({ web, hooks });
  const statuses = await Promise.all(['/api/a', '/a', '/api/b', '/b'].map((path) => statusOf(app, path)));
  assert.equal(statuses, [200, 404, 404, 200]);
});

test('a lookup tries only the patterns that agree with the path in their literal segments', async () => {
  const app = await startApp({ web: Array.from({ length: 200 }, (_, at) => matchEcho(`/r${at}/{id:sample\\d+}`)) });
  const { exec } = RegExp.prototype;
  let tried = 0;
  RegExp.prototype.exec = function (text) {
    if (this.source.includes('sample')) tried++;
    return exec.call(this, text);
  };
  const status = await statusOf(app, '/r150/sample1').finally(() => Object.assign(RegExp.prototype, { exec }));
  assert.equal([status, tried], [200, 1]);
});

test.run();
