import { symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import * as fc from 'fast-check';
import { Controller, RequestMapping, requestParam } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp, withServer } from '../support/app.js';
import { deploymentsOf } from '../support/deployments.js';
import { folderWith } from '../support/files.js';

const SECRETS = [
  'secret.txt',
  'public-private/secret.txt',
  'views/page.eta',
  'public/.env',
  'public/.git/config',
  'public/sub/.hidden',
  'public/.well-known/.hidden',
];
const root = folderWith({
  ...Object.fromEntries(SECRETS.map((path) => [path, 'CONFIDENTIAL'])),
  'public/WEB-INF/report.txt': 'CONFIDENTIAL report',
  'public/META-INF/context.xml': 'CONFIDENTIAL',
  'public/WEB-INF/assets/site.css': 'open',
  'public/.well-known/security.txt': 'open',
  'public/sub/a..b.txt': 'open',
  'public/errors/404.html': 'Not here',
});
const LINKS = {
  'to-file.txt': '../secret.txt',
  'to-absolute.txt': join(root, 'secret.txt'),
  'to-sibling': '../public-private',
  'to-dotfile.txt': '.env',
  'to-private.txt': 'WEB-INF/report.txt',
  'to-private': 'WEB-INF',
  'to-nothing.txt': 'missing.txt',
  'to-itself.txt': 'to-itself.txt',
  'inside.txt': 'sub/a..b.txt',
  inside: 'sub',
};
for (const [name, target] of Object.entries(LINKS)) symlinkSync(target, join(root, 'public', name));

@Controller()
class ForwardController {
  @RequestMapping('/forward', requestParam('to'))
  forward(to) {
    return `forward:${to}`;
  }
}

const hooks = {
  configureDefaultServletHandling: (configurer) => void configurer.enable(),
  addResourceHandlers(registry) {
    registry.addResourceHandler('/assets/**').addResourceLocations('public');
    registry.addResourceHandler('/styles/**').addResourceLocations('public/WEB-INF/assets');
  },
};

/** Sends the path as it is spelled, which fetch would not. */
function rawGet(url: string, path: string): Promise<{ status: number; body: string }> {
  return new Promise((resolve, reject) => {
    get(url, { path }, async (response) => resolve({ status: response.statusCode, body: await text(response) })).on(
      'error',
      reject,
    );
  });
}

for (const [where, files] of await deploymentsOf(root)) {
  const start = (parts = {}) => startApp({ ...files, web: [ForwardController], hooks, ...parts });

  async function assertStatus(status: number, paths: string[]) {
    await withServer(await start(), async (url) => {
      for (const path of paths.flatMap((own) => [own, `/assets${own}`])) {
        assert.is((await rawGet(url, path)).status, status, path);
      }
    });
  }

  test(`${where}, no spelling of a path leaves the folder`, () =>
    assertStatus(404, [
      '/secret.txt',
      '/views/page.eta',
      '/../secret.txt',
      '/%2e%2e/secret.txt',
      '/..%2fsecret.txt',
      '/%252e%252e%252fsecret.txt',
      '/..%5csecret.txt',
      '/..;/secret.txt',
      '/..%2fpublic-private/secret.txt',
      `/${root}/secret.txt`,
      `/${encodeURIComponent(root)}%2Fsecret.txt`,
      '/sub%2Fa..b.txt',
      '/sub/a..b.txt%00.png',
    ]));

  test(`${where}, a path that does not decode is a 400`, () => assertStatus(400, ['/%', '/%c0%ae%c0%ae/secret.txt']));

  test(`${where}, dotfiles, WEB-INF and META-INF are not there`, () =>
    assertStatus(404, [
      '/.env',
      '/%2eenv',
      '/.git/config',
      '/sub/.hidden',
      '/.well-known/.hidden',
      '/WEB-INF/report.txt',
      '/%57EB-INF/report.txt',
      '//WEB-INF/report.txt',
      '/sub/../WEB-INF/report.txt',
      '/META-INF/context.xml',
    ]));

  test(`${where}, a link leads neither outside nor to what is hidden`, () =>
    assertStatus(404, [
      ...Object.keys(LINKS)
        .filter((name) => /^to-.*\.txt$/.test(name))
        .map((name) => `/${name}`),
      '/to-sibling/secret.txt',
      '/to-private/report.txt',
    ]));

  test(`${where}, .well-known, names with dots, and links within the folder are served`, () =>
    assertStatus(200, ['/.well-known/security.txt', '/sub/a..b.txt', '/inside.txt', '/inside/a..b.txt']));

  test(`${where}, a location may itself be in WEB-INF`, async () => {
    assert.is(await (await (await start()).request('/styles/site.css')).text(), 'open');
  });

  test(`${where}, a forward reaches WEB-INF by any method, and no dotfile or file outside`, async () => {
    const app = await start();
    for (const method of ['GET', 'DELETE']) {
      assert.is(await (await app.request('/forward?to=/WEB-INF/report.txt', { method })).text(), 'CONFIDENTIAL report');
    }
    for (const to of ['/.env', '/../secret.txt', '/to-file.txt'])
      assert.is((await app.request(`/forward?to=${to}`)).status, 404);
  });

  test(`${where}, a file as an error page keeps the error's status, whatever the request asks`, async () => {
    const app = await start({
      onStartup: (servletContext) => servletContext.addErrorPage(404, '/assets/errors/404.html'),
    });
    const response = await app.request('/missing', { headers: { range: 'bytes=0-1', 'if-none-match': '*' } });
    assert.equal([response.status, await response.text(), response.headers.get('etag')], [404, 'Not here', null]);
  });

  test(`${where}, no mix of odd segments gives a hidden file or a 500`, async () => {
    const app = await start();
    const names = [
      ...SECRETS.flatMap((path) => path.split('/')),
      ...Object.keys(LINKS),
      'WEB-INF',
      'report.txt',
      'assets',
    ];
    const piece = fc.tuple(
      fc.constantFrom('/', '/', '/', '%2F', '%5C', '//', ''),
      fc.constantFrom(...names, '..', '%2e%2e', '.', '%00', ';'),
    );
    const property = fc.asyncProperty(fc.array(piece, { maxLength: 4 }), async (pieces) => {
      const response = await app.request(`/${pieces.flat().join('').replace(/^\//, '')}`);
      return response.status < 500 && !(await response.text()).includes('CONFIDENTIAL');
    });
    await fc.assert(property, { seed: 4, numRuns: 1000 });
  });
}

test('a link back up its own folder does not keep the files from being embedded', async () => {
  const looped = folderWith({ 'public/a.txt': 'open' });
  symlinkSync('.', join(looped, 'public/current'));
  for (const [where, files] of await deploymentsOf(looped)) {
    assert.is((await (await startApp({ ...files, hooks })).request('/a.txt')).status, 200, where);
  }
});

test('a location may be a link to a folder outside the root, and a view controller may forward to an index page', async () => {
  const linked = folderWith();
  symlinkSync(folderWith({ 'index.html': 'open' }), join(linked, 'public'));
  const addViewControllers = (registry) => void registry.addViewController('/').setViewName('forward:/index.html');
  const app = await startApp({ root: linked, hooks: { ...hooks, addViewControllers } });
  for (const path of ['/', '/assets/index.html']) assert.is(await (await app.request(path)).text(), 'open');
});

test.run();
