// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are placeholders in Java descriptors
import { createApp } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  beans,
  CONTEXT_LOADER,
  clientOf,
  dispatcher,
  imported,
  importedSpring,
  open,
  parameters,
  SPRING_XML,
  WEB_XML,
  webApp,
} from './support.js';

const SERVLET = 'org.springframework.web.servlet';
const SCAN = '<context:component-scan base-package="web"/>';

/** Puts a controller with these members where the scan of `web` finds it. */
const controller = (members: string) => ({
  'components/web-components.ts': `import * as mvc from 'hono-webmvc';\n@mvc.Controller()\nexport class Ported { ${members} }`,
});

test('locations may be lists and wildcards, in the web root or on a Maven classpath, and imports may form a cycle', async () => {
  const locations =
    'classpath:one.xml, /WEB-INF/parts/**/*-part.xml;\n classpath*:/modules/mod-?.xml WEB-INF/none/*.xml';
  const app = await imported(
    {
      [`src/main/webapp/${WEB_XML}`]: webApp(dispatcher('app', '/', { contextConfigLocation: locations })),
      'src/main/resources/one.xml': beans(open('/one'), '<import resource="nested/two.xml"/>'),
      'src/main/resources/nested/two.xml': beans(open('/two'), '<import resource="../one.xml"/>'),
      'src/main/resources/modules/mod-a.xml': beans(open('/module')),
      'src/main/resources/modules/mod-ab.xml': beans(open('/unmatched')),
      'src/main/webapp/WEB-INF/parts/top-part.xml': beans(open('/top')),
      'src/main/webapp/WEB-INF/parts/a/b/deep-part.xml': beans(open('/deep')),
    },
    { descriptor: '.' },
  );
  await app.answers({ '/one': 204, '/two': 204, '/module': 204, '/top': 204, '/deep': 204, '/unmatched': 404 });
  assert.match(app.printed, 'two.xml:3: The import of ../one.xml closes a cycle');
  assert.match(app.printed, 'No file matches WEB-INF/none/*.xml');
});

test('a file that both the root context and the dispatcher load counts once', async () => {
  const root = parameters('context-param', { contextConfigLocation: `/${SPRING_XML}` });
  const app = await imported({
    [WEB_XML]: webApp(root, CONTEXT_LOADER, dispatcher()),
    [SPRING_XML]: beans(open('/x')),
  });
  await app.answers({ '/x': 204 });
  assert.match(app.printed, 'Nothing is left to port');
});

test('placeholders take the last file, nest, and have defaults; one without a value is reported', async () => {
  const app = await importedSpring(
    [
      '<bean class="org.springframework.context.support.PropertySourcesPlaceholderConfigurer"><property name="locations"><list>',
      '<value>/WEB-INF/a.properties</value><value>/WEB-INF/b.properties</value></list></property></bean>',
      open('${path}', '${absent:/default}', '${absent}', '${loop}'),
    ],
    {
      'WEB-INF/a.properties': 'name=first\npath=/${name}\nloop=${loop}${loop}',
      'WEB-INF/b.properties': 'name = second',
    },
  );
  await app.answers({ '/second': 204, '/first': 404, '/default': 204 });
  assert.match(app.printed, 'app-servlet.xml:4: The mapping of ${absent} is not translated');
});

test('profiles are decided when the app starts, by web.xml unless the environment says otherwise', async () => {
  const status = (path: string, code: number) => `<mvc:status-controller path="${path}" status-code="${code}"/>`;
  const app = await imported({
    [WEB_XML]: webApp(parameters('context-param', { 'spring.profiles.default': 'dev' }), dispatcher()),
    [SPRING_XML]: beans(
      status('/mode', 200),
      `<beans profile="dev, qa">${status('/mode', 201)}<beans profile="!eu">${open('/tools')}</beans></beans>`,
      `<beans profile="live">${status('/mode', 202)}</beans>`,
      `<beans profile="qa &amp; !(dev | live)">${open('/qa')}</beans><beans profile="(dev">${open('/never')}</beans>`,
    ),
  });
  const under = (profiles: string) =>
    clientOf(createApp(app.AppInitializer, { env: { SPRING_PROFILES_ACTIVE: profiles } }));
  await app.answers({ '/mode': 201, '/tools': 204, '/qa': 404, '/never': 404 });
  await under('qa,eu').answers({ '/mode': 201, '/tools': 404, '/qa': 204 });
  assert.match(app.printed, 'The profile (dev is not translated');
  await under('dev,live').answers({ '/mode': 202 });
  await under('other').answers({ '/mode': 200, '/tools': 404 });
});

test('of two declarations for a path the later one holds, and the earlier is reported', async () => {
  const app = await importedSpring(['<mvc:status-controller path="/x/{a}" status-code="410"/>', open('/x/{b}')]);
  await app.answers({ '/x/1': 204 });
  assert.match(app.printed, 'app-servlet.xml:2: This declaration is left out');
});

test('view resolvers become folders of templates, searched in their order', async () => {
  const resolver = `class="${SERVLET}.view.InternalResourceViewResolver"`;
  const app = await importedSpring(
    [
      `<bean ${resolver} c:_0="/WEB-INF/second/" c:_1=".jsp" p:order="2"/>`,
      '<mvc:view-resolvers order="1"><mvc:jsp prefix="/WEB-INF/first/"/></mvc:view-resolvers>',
      '<mvc:view-controller path="/both"/><mvc:view-controller path="/late" view-name="/late" status-code="202"/>',
    ],
    { 'WEB-INF/first/both.jsp': '', 'WEB-INF/second/both.jsp': '', 'WEB-INF/second/late.jsp': '' },
    { added: { 'views/first/both.eta': 'first', 'views/second/late.eta': 'late' } },
  );
  assert.equal([await app.text('/both'), await app.text('/late')], ['first', 'late']);
  await app.answers({ '/late': 202 });
});

test('exception mappings merge with those of a parent bean, and Java’s most general exceptions take any error', async () => {
  const app = await importedSpring(
    [
      SCAN,
      `<bean id="base" abstract="true" class="${SERVLET}.handler.SimpleMappingExceptionResolver" p:default-status-code="503">`,
      '<property name="exceptionMappings"><props><prop key="java.lang.Exception">general</prop></props></property></bean>',
      '<bean parent="base" p:exceptionAttribute="problem"><property name="exceptionMappings"><props merge="true">',
      '<prop key="java.lang.Throwable">fatal</prop></props></property></bean>',
    ],
    {},
    {
      added: {
        ...controller("@mvc.GetMapping('/fail') fail() { throw new TypeError('sample'); }"),
        'views/general.eta': '<%= it.problem.message %>',
      },
    },
  );
  const response = await app.request('/fail');
  assert.equal([response.status, await response.text()], [503, 'sample']);
});

test('CommonsMultipartResolver limits uploads, with a size written as a product', async () => {
  const app = await importedSpring(
    [
      SCAN,
      '<bean id="multipartResolver" class="org.springframework.web.multipart.commons.CommonsMultipartResolver" p:maxUploadSize="#{2 * 1024}" p:maxInMemorySize="1"/>',
    ],
    {},
    { added: controller("@mvc.PostMapping('/up') @mvc.ResponseBody() up() { return 'saved'; }") },
  );
  const upload = async (size: number) => {
    const body = new FormData();
    body.set('file', new Blob([new Uint8Array(size)]));
    return (await app.request('/up', { method: 'POST', body })).status;
  };
  assert.equal([await upload(1000), await upload(2049)], [200, 413]);
  assert.match(app.printed, 'The property maxInMemorySize of');
});

test('a fixed locale holds whatever is asked, and an interceptor that could not change it is left out', async () => {
  const app = await importedSpring([
    `<bean name="localeResolver" class="${SERVLET}.i18n.FixedLocaleResolver" p:defaultLocale="de"/>`,
    `<mvc:interceptors><bean class="${SERVLET}.i18n.LocaleChangeInterceptor"/></mvc:interceptors>`,
    '<mvc:view-controller path="/page"/>',
  ]);
  const { headers } = await app.request('/page?locale=fr', { headers: { 'accept-language': 'fr' } });
  assert.is(headers.get('content-language'), 'de');
  assert.match(app.printed, 'The LocaleChangeInterceptor is left out');
});

test('message bundles are copied as UTF-8, and one that would stop the start is set aside', async () => {
  const app = await importedSpring(
    [
      SCAN,
      '<bean id="messageSource" class="org.springframework.context.support.ReloadableResourceBundleMessageSource" p:basenames="WEB-INF/text,WEB-INF/broken"/>',
    ],
    { 'WEB-INF/text.properties': Buffer.from('drink=café', 'latin1'), 'WEB-INF/broken.properties': 'open={0' },
    {
      added: controller(
        "@mvc.GetMapping('/drink', mvc.WebRequest) @mvc.ResponseBody() drink(request: mvc.WebRequest) { return request.getMessage('drink'); }",
      ),
    },
  );
  assert.is(await app.text('/drink'), 'café');
  assert.match(app.printed, 'broken.properties:1: These messages are set aside');
});

test('resources take cache-control, a single file, and a folder below WEB-INF; a folder outside is reported', async () => {
  const app = await importedSpring(
    [
      '<mvc:resources mapping="/lib/**" location="/WEB-INF/lib-js/"><mvc:cache-control max-age="60" cache-public="true"/></mvc:resources>',
      '<mvc:resources mapping="/favicon.ico" location="/images/favicon.ico"/>',
      '<mvc:resources mapping="/uploads/**" location="file:/srv/sample/uploads/"/>',
    ],
    { 'WEB-INF/lib-js/a.js': 'script', 'images/favicon.ico': 'icon', 'unserved.txt': 'text' },
  );
  assert.is((await app.request('/lib/a.js')).headers.get('cache-control'), 'max-age=60, public');
  await app.answers({ '/favicon.ico': 200, '/unserved.txt': 404, '/uploads/x': 404 });
  assert.match(app.printed, 'app-servlet.xml:4: The location file:/srv/sample/uploads/ is not translated');
});

test('a controller bean answers 501, and every element, attribute and property that is not used is reported', async () => {
  const app = await importedSpring([
    '<bean name="/old.do" class="com.example.OldController"/>',
    '<mvc:annotation-driven validator="checks">',
    '<mvc:message-converters/></mvc:annotation-driven>',
    `<bean class="${SERVLET}.view.InternalResourceViewResolver" init-method="warm">`,
    '<property name="exposeContextBeansAsAttributes" value="true"/></bean>',
    '<bean id="a" parent="b"/><bean id="b" parent="a"/>',
    '<mvc:status-controller path="/x" status-code="many"/>',
  ]);
  await app.answers({ '/old.do': 501 });
  const expected = {
    2: 'OldController',
    3: 'validator',
    4: 'message-converters',
    5: 'init-method',
    6: 'exposeContextBeans',
    7: 'id="b"',
    8: '"many"',
  };
  for (const [line, subject] of Object.entries(expected)) {
    assert.match(app.printed, new RegExp(`app-servlet.xml:${line}: .*${subject}`));
    assert.match(app.files['app-config.ts'], `TODO ${SPRING_XML}:${line}:`);
  }
});

test.run();
