import {
  Controller,
  GetMapping,
  HiddenHttpMethodFilter,
  RequestMapping,
  ResponseBody,
  RestController,
  requestBody,
  requestParam,
  WebRequest,
  WebResponse,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { startApp } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { FORM, JSON_TYPE, post, startHandler } from '../support/handlers.js';

@Controller()
class Pages {
  @RequestMapping('/img', requestParam('name')) image(name) {
    return `forward:/img/${name}`;
  }
  @GetMapping('/next', requestParam('to')) next(to) {
    return `redirect:/${to}`;
  }
  @GetMapping('/sent', requestParam('to'), WebResponse) sent(to, response) {
    response.sendRedirect(`/${to}`);
  }
  @RequestMapping('/img/method', WebRequest) @ResponseBody() method(request) {
    return request.method;
  }
}

const root = folderWith({
  'public/img/a.txt': 'image',
  'public/WEB-INF/report.txt': 'report',
  'public/META-INF/m.txt': 'manifest',
});
const hooks = { configureDefaultServletHandling: (configurer) => configurer.enable() };
const app = await startApp({ web: [Pages], root, hooks });

test('no .. leads a forward into a private folder', async () => {
  const statusOf = async (name) => (await app.request(`/img?${new URLSearchParams({ name })}`)).status;
  assert.is(await statusOf('../img/a.txt'), 200);
  for (const name of [
    '../WEB-INF/report.txt',
    '%2e%2E/WEB-INF/report.txt',
    'x/../../%4dETA-INF/m.txt',
    '..\\WEB-INF\\report.txt',
    '.\t./WEB-INF/report.txt',
    '..%2FWEB-INF%2Freport.txt',
  ])
    assert.is(await statusOf(name), 404, name);
});

test('a redirect that starts with a slash stays on this site', async () => {
  for (const path of ['/next', '/sent']) {
    for (const to of ['/other.test', '//other.test', '\\other.test', '\t/other.test', './/other.test']) {
      const location = (await app.request(`${path}?${new URLSearchParams({ to })}`)).headers.get('location');
      assert.is(new URL(location, 'https://site.test/').origin, 'https://site.test', location);
    }
  }
});

test('a forward does not apply _method again', async () => {
  const onStartup = (servletContext) =>
    servletContext.addFilter('method', new HiddenHttpMethodFilter()).addMappingForUrlPatterns('/img/method');
  const filtered = await startApp({ web: [Pages], onStartup });
  const methodAt = async (path) => (await filtered.request(path, post('_method=DELETE', FORM))).text();
  assert.equal([await methodAt('/img/method'), await methodAt('/img?name=method')], ['DELETE', 'POST']);
});

test('a segment that a pattern could split in too many ways is refused, and a usual one matches', async () => {
  for (const pattern of ['{a:.+}-{b:.+}-{c:.+}.jar', '{a:[\\w-]{1,}}{b:.*?}-{c}.jar', '{a}-*-{c:.+}.jar']) {
    const jars = await startHandler([], () => 'found', { mapping: `/${pattern}` });
    assert.is((await jars.request('/org.example-web-mvc-1.0.0.jar')).status, 200);
    for (const segment of ['-'.repeat(2000), '-'.repeat(300) + 'x'.repeat(8000)])
      assert.is((await jars.request(`/${segment}`)).status, 400, pattern);
  }
  const lone = await startHandler([], () => 'found', { mapping: '/{a:.+}' });
  assert.is((await lone.request(`/${'-'.repeat(8000)}`)).status, 200);
});

test("a class's extension and a method's combine as in Spring", async () => {
  @RestController()
  @RequestMapping('/*.act')
  class Acts {
    @GetMapping('/sell.*') sell() {}
    @GetMapping('/buy') buy() {}
  }
  @RestController()
  @RequestMapping('/*.*')
  class Any {
    @GetMapping('/rent') rent() {}
  }
  const acts = await startApp({ web: [Acts, Any] });
  for (const [path, status] of Object.entries({
    '/sell.act': 200,
    '/buy.act': 200,
    '/rent': 200,
    '/sell.do': 404,
    '/a.act/sell.x': 404,
  }))
    assert.is((await acts.request(path)).status, status, path);
});

test('a 415 to PATCH, and OPTIONS, name the types in Accept-Patch', async () => {
  const patch = { ...post('a', 'text/csv'), method: 'PATCH' };
  const mapped = await startHandler([], String, {
    mapping: { path: '/', method: 'PATCH', consumes: 'application/merge-patch+json' },
  });
  for (const init of [patch, { method: 'OPTIONS' }])
    assert.is((await mapped.request('/', init)).headers.get('accept-patch'), 'application/merge-patch+json');
  const read = await startHandler([requestBody(z.object({}))], String);
  assert.match((await read.request('/', patch)).headers.get('accept-patch'), JSON_TYPE);
  assert.is((await read.request('/', post('a', 'text/csv'))).headers.get('accept-patch'), null);
});

test.run();
