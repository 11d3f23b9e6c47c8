import { RequestMapping, RestController } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp } from '../support/app.js';
import { folderWith } from '../support/files.js';

@RestController()
class PathController {
  @RequestMapping(['/users', '/users/{name}', '/folders/', '/both', '/both/', '/{a}/{b}/deep'])
  answer() {
    return 'here';
  }
}

const root = folderWith({ 'public/site.css': '' });

function start(hooks = {}, parts = {}) {
  const configurePathMatch = (configurer) => void configurer.setUseTrailingSlashRedirect();
  return startApp({ root, web: [PathController], hooks: { configurePathMatch, ...hooks }, ...parts });
}

async function answerAt(app, path: string, method = 'GET') {
  const { status, headers } = await app.request(`http://localhost${path}`, { method });
  return `${status} ${headers.get('location') ?? ''}`.trim();
}

test('a trailing slash makes another path, unless the redirect is turned on', async () => {
  assert.is(await answerAt(await startApp({ web: [PathController] }), '/users/'), '404');
});

test('the slash is removed or added with a 308, which keeps the method, the encoding and the query', async () => {
  const app = await start();
  assert.is(await answerAt(app, '/users/', 'POST'), '308 /users');
  assert.is(await answerAt(app, '/folders?q=a%20b'), '308 /folders/?q=a%20b');
  assert.is(await answerAt(app, '/users/a%2Fb%25/'), '308 /users/a%2Fb%25');
});

test('a path is redirected only if the other is mapped and it is not', async () => {
  const app = await start();
  const answers = ['/both', '/both/', '/missing/', '/', '/users//'].map((path) => answerAt(app, path));
  assert.equal(await Promise.all(answers), ['200', '200', '404', '404', '404']);
});

test('the redirect stays within the context path and the mapping, and covers view controllers', async () => {
  const addViewControllers = (registry) => void registry.addStatusController('/health', 204);
  const app = await start({ addViewControllers }, { contextPath: '/shop', mappings: ['/app/*'] });
  assert.is(await answerAt(app, '/shop/app/health/'), '308 /shop/app/health');
});

test('the redirect never leads to another host', async () => {
  const app = await start();
  for (const path of ['//example.com/deep/', '/\\example.com/deep/']) assert.is(await answerAt(app, path), '404', path);
});

test('static files for all paths do not get in its way', async () => {
  for (const hooks of [
    { configureDefaultServletHandling: (configurer) => void configurer.enable() },
    { addResourceHandlers: (registry) => void registry.addResourceHandler('/**').addResourceLocations('public') },
  ]) {
    const app = await start(hooks);
    assert.equal([await answerAt(app, '/users/'), await answerAt(app, '/site.css')], ['308 /users', '200']);
  }
});

test.run();
