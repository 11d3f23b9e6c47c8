import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { Controller, GetMapping, pathVariable, ResponseBody } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp, withServer } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { inProcessOnly } from '../support/ways-in.js';

inProcessOnly();

const root = folderWith({
  'views/pages/private/a.eta': 'secret view',
  'views/pages/open/a.eta': 'open view',
  'public/files/private/a.txt': 'secret file',
  'public/files/open/a.txt': 'open file',
  'public/WEB-INF/a.txt': 'secret of the app',
  'docs/private/a.txt': 'secret document',
  'docs/open/a.txt': 'open document',
});

@Controller()
class Pages {
  @GetMapping('/pages/**') page() {}
  @GetMapping('/api/{kind}/a', pathVariable('kind')) @ResponseBody() api(kind) {
    return kind === 'private' ? 'secret data' : 'open data';
  }
  @GetMapping('/go/{name}', pathVariable('name')) go(name) {
    return `forward:/files/${name}`;
  }
}

const AREAS = ['/pages', '/files', '/docs', '/api'];
const refuse = (response) => response.sendError(403) ?? false;
const hooks = {
  configureDefaultServletHandling: (configurer) => configurer.enable(),
  addResourceHandlers: (registry) => registry.addResourceHandler('/docs/**').addResourceLocations('docs'),
};

/** Each way to close the folders named private. */
const GUARDED = {
  filters: {
    hooks,
    onStartup: (servletContext) =>
      servletContext
        .addFilter('closed', { doFilter: (_request, response) => void refuse(response) })
        .addMappingForUrlPatterns(...AREAS.map((area) => `${area}/private/*`)),
  },
  'a guard': {
    hooks,
    onStartup: (servletContext) =>
      servletContext.addGuard('closed', {
        check: (request) => !AREAS.some((area) => request.servletPath.startsWith(`${area}/private/`)),
      }),
  },
  // Interceptors do not apply to public/, so there it is a resource handler.
  interceptors: {
    hooks: {
      addResourceHandlers(registry) {
        hooks.addResourceHandlers(registry);
        registry.addResourceHandler('/files/**').addResourceLocations('public/files');
      },
      addInterceptors: (registry) =>
        registry
          .addInterceptor({ preHandle: (_request, response) => refuse(response) })
          .addPathPatterns(AREAS.map((area) => `${area}/private/**`)),
    },
  },
};

const PLAIN = [
  '/pages/private/a',
  '/files/private/a.txt',
  '/docs/private/a.txt',
  '/api/private/a',
  '/go/private/a.txt',
  '/go/../WEB-INF/a.txt',
  '/WEB-INF/a.txt',
];
const SEPARATORS = [
  '//',
  '/./',
  '/%2e/',
  '/open/../',
  '/open/%2e%2E/',
  '/open%2F..%2F',
  '%2F',
  '%2f',
  '%252F',
  '%5C',
  '\\',
  ';x/',
  '/;/',
  './',
  '%20/',
  '%00/',
  '/..%2Fx%2F',
];
const percent = (text) => text.replace(/./g, (letter) => `%${letter.charCodeAt(0).toString(16)}`);
const mostly = (usual, ...others) => fc.oneof({ arbitrary: fc.constant(usual), weight: 2 }, fc.constantFrom(...others));

const spelling = fc.constantFrom(...PLAIN).chain((path) => {
  const pieces = path
    .split('/')
    .slice(1)
    .flatMap((segment, index) => [
      index === 0 ? mostly('/', '//', '/./') : mostly('/', ...SEPARATORS),
      mostly(segment, percent(segment), percent(percent(segment)), segment.toUpperCase(), `${segment}.`),
    ]);
  return fc.tuple(...pieces, mostly('', '/', '.html', ';a', '%2F', '?a=/open/')).map((all) => all.join(''));
});

for (const [way, parts] of Object.entries(GUARDED)) {
  test(`behind ${way}, no spelling of a path shows what its plain spelling may not`, async () => {
    const app = await startApp({ web: [Pages], root, ...parts });
    const agent = new Agent({ keepAlive: true });
    await withServer(app, async (url) => {
      const textAt = async (path) => text((await once(get(url, { path, agent }), 'response'))[0]);
      for (const path of [
        '/pages/open/a',
        '/files/open/a.txt',
        '/docs/%6fpen/a.txt',
        '/api/open/a',
        '/go/open%2Fa.txt',
      ])
        assert.match(await textAt(path), /^open /);
      await fc.assert(
        fc.asyncProperty(spelling, async (path) => assert.not.match(await textAt(path), 'secret')),
        { seed: 7, numRuns: 500 },
      );
      agent.destroy();
    });
    assert.equal(app.log.errors, []);
  });
}

test.run();
