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
  parameters,
  SPRING_XML,
  servlet,
  servletMapping,
  tags,
  WEB_XML,
  webApp,
} from './support.js';

const SPRING_FILTER = 'org.springframework.web.filter';
const welcome = (...names: string[]) => tags('welcome-file-list', tags('welcome-file', ...names));

test('filters run in the order of their mappings, URL patterns before servlet names, each once and with its parameters', async () => {
  const traced = (name: string) => `export class ${name}Filter implements Filter {
    mark = '';
    init(config: InitConfig) { this.mark = config.getInitParameter('mark') ?? ''; }
    doFilter(_request: WebRequest, response: WebResponse, chain: FilterChain) { response.addHeader('trace', this.mark); return chain.doFilter(); }
  }`;
  const names = ['A', 'B', 'C'];
  const ported = `import type { Filter, FilterChain, InitConfig, WebRequest, WebResponse } from 'hono-webmvc';${names.map(traced).join('')}`;
  const app = await imported(
    {
      [WEB_XML]: webApp(
        dispatcher(),
        ...names.map((name) => filter(name, `com.example.${name}`, '', { mark: name })),
        filterMapping('A', tags('servlet-name', 'app')),
        filterMapping('C', tags('url-pattern', '/early/*')),
        filterMapping('B', tags('url-pattern', '/*')),
        filterMapping('C', tags('url-pattern', '/*')),
      ),
      [SPRING_XML]: beans(open('/**')),
    },
    { added: { 'placeholders.ts': ported } },
  );
  const trace = async (path: string) => (await app.request(path)).headers.get('trace');
  assert.equal([await trace('/early/x'), await trace('/late')], ['C, B, A', 'B, C, A']);
});

test("Spring's own filters are translated or left out, and refuse nothing", async () => {
  const all = tags('url-pattern', '/*');
  const app = await imported({
    [WEB_XML]: webApp(
      dispatcher(),
      filter('charset', `${SPRING_FILTER}.CharacterEncodingFilter`, all, { encoding: 'GBK', forceEncoding: 'true' }),
      filter('proxy', `${SPRING_FILTER}.ForwardedHeaderFilter`, all),
      filter('etag', `${SPRING_FILTER}.ShallowEtagHeaderFilter`, all),
      filter('put', `${SPRING_FILTER}.HttpPutFormContentFilter`, all),
      filter('jpa', 'org.springframework.orm.jpa.support.OpenEntityManagerInViewFilter', all),
      filter('idle', 'com.example.IdleFilter', ''),
    ),
    [SPRING_XML]: beans(
      '<mvc:view-controller path="/page"/><mvc:redirect-view-controller path="/old" redirect-url="/page"/>',
    ),
  });
  const etag = (await app.request('/page')).headers.get('etag');
  assert.is((await app.request('/page', { headers: { 'if-none-match': etag } })).status, 304);
  assert.is(
    (await app.request('/old', { headers: { 'x-forwarded-prefix': '/shop' } })).headers.get('location'),
    '/shop/page',
  );
  for (const text of ['GBK applies to requests alone', 'OpenEntityManagerInViewFilter', 'IdleFilter'])
    assert.match(app.printed, text);
});

test('without a servlet at /, static files and the first welcome file that exists are served', async () => {
  const app = await imported({
    [WEB_XML]: webApp(welcome('start.html', 'index.jsp')),
    'start.html': 'start',
    'pages/index.jsp': 'a page',
    'empty/other.txt': '',
  });
  assert.is(await app.text('/'), 'start');
  assert.is(await app.text('/pages/'), 'a page');
  await app.answers({ '/empty/': 404, '/empty/other.txt': 200 });
});

test("a welcome file may be a dispatcher's path, and the default servlet may be mapped by name", async () => {
  const app = await imported({
    [WEB_XML]: webApp(
      dispatcher('app', '*.do'),
      servlet('rest', 'com.example.Rest', '/'),
      servletMapping('default', '*.css'),
      welcome('home.do'),
    ),
    [SPRING_XML]: beans(open('/home.do')),
    'site.css': '',
    'notes.txt': '',
  });
  await app.answers({ '/': 204, '/site.css': 200, '/notes.txt': 501 });
});

test('the default error page takes the statuses that have none, and a missing JSP gets a template', async () => {
  const app = await imported({
    [WEB_XML]: webApp(errorPage('', '/any.html'), errorPage(404, '/WEB-INF/absent.jsp'), errorPage(302, '/any.html')),
    'any.html': 'any error',
  });
  assert.is(await app.text('/any.html', { method: 'DELETE' }), 'any error');
  assert.match(await app.text('/nowhere'), 'has not been ported');
  assert.match(app.printed, 'web.xml:4: The error page /any.html is not translated: 302');
});

test('a dispatcher starts lazily without load-on-startup, and has its init parameters', async () => {
  const settings = parameters('init-param', { namespace: 'other', colour: 'teal' });
  const ported = `import { Controller, Environment, GetMapping, inject, ResponseBody } from 'hono-webmvc';
    @Controller() export class Ported {
      colour = inject(Environment).get('colour');
      constructor() { Reflect.set(globalThis, 'hasStarted', true); }
      @GetMapping('/colour') @ResponseBody() show() { return this.colour; }
    }`;
  const app = await imported(
    {
      [WEB_XML]: webApp(servlet('app', 'org.springframework.web.servlet.DispatcherServlet', '/', settings)),
      'WEB-INF/other.xml': beans('<context:component-scan base-package="web"/>'),
    },
    { added: { 'components/web-components.ts': ported } },
  );
  assert.is(globalThis.hasStarted, undefined);
  assert.is(await app.text('/colour'), 'teal');
});

test('settings that the framework would refuse are reported, and the app still starts', async () => {
  const app = await imported({
    [WEB_XML]: webApp(
      servlet('a', 'com.example.A', '/x/*'),
      servlet('b', 'com.example.B', '/x/*'),
      servlet('c', 'com.example.C', '/y/*.do', tags('load-on-startup', 'soon')),
      tags('session-config', tags('session-timeout', '-1')),
      tags('session-config', tags('cookie-config', tags('name', 'two words')) + tags('tracking-mode', 'URL')),
      errorPage('java.lang.Throwable', '/a.html'),
      errorPage('java.lang.Exception', '/b.html'),
      tags('resource-ref', tags('res-ref-name', 'jdbc/sample')),
    ),
  });
  await app.answers({ '/x/1': 501 });
  const expected = [
    [3, 'another servlet has it'],
    [4, '/y/\\*.do'],
    [4, '"soon"'],
    [5, 'after a year'],
    [6, 'two words'],
    [6, 'tracking-mode'],
    [7, '/b.html takes'],
    [9, 'jdbc/sample'],
  ];
  for (const [line, text] of expected) assert.match(app.printed, new RegExp(`web.xml:${line}: .*${text}`));
});

test('text from the XML stays text in strings, comments, names, file names and templates', async () => {
  const text = `'"\`\\ */ \${1 + 1} <%= 6 * 7 %> %> \u2028\u202e\n// @ts-expect-error ${'word '.repeat(19)}@ts-expect-error`;
  const xml = text.replace(/[<"\n]/g, (character) => `&#${character.charCodeAt(0)};`);
  const plain = "it's `so` % é";
  const app = await imported(
    {
      [WEB_XML]: webApp(
        parameters('context-param', { [`a${xml}`]: xml }),
        dispatcher(),
        dispatcher('../../class', '/other/*', { contextConfigLocation: '' }),
        servlet(xml, xml, '/servlet'),
        filter(xml, 'com.example.Filter', tags('url-pattern', '/filtered')),
        tags('listener', tags('listener-class', xml)),
        errorPage('com.example.Error', '/WEB-INF/../../../escape.jsp'),
      ),
      [SPRING_XML]: beans(
        '<context:component-scan base-package="web, ../../up"/>',
        `<bean class="${xml}"/><beans profile="${xml}">${open('/profile')}</beans>`,
        `<mvc:view-controller path="/plain" view-name="${plain}"/>`,
        '<mvc:view-controller path="/up" view-name="../../escape"/>',
        `<mvc:view-controller path="/odd" view-name="${xml}"/>`,
      ),
      "a <%= 6 * 7 %> `'.jsp": '',
    },
    {
      added: {
        'components/web-components.ts': `import { Controller, GetMapping, ResponseBody, ServletContext } from 'hono-webmvc';
          @Controller() export class Ported {
            @GetMapping('/text', ServletContext) @ResponseBody()
            show(context: ServletContext) { return context.getInitParameter(${JSON.stringify(`a${text}`)}); }
          }`,
      },
    },
  );
  assert.is(await app.text('/text'), text);
  await app.answers({ '/servlet': 501, '/filtered': 501, '/plain': 200, '/up': 404, '/odd': 404 });
  assert.not.match(app.printed, /[\u2028\u202e]/);
  assert.equal(app.strays, []);
});

test.run();
