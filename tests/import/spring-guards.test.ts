// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are placeholders in Java descriptors
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  beans,
  CONTEXT_LOADER,
  dispatcher,
  imported,
  importedSpring,
  open,
  parameters,
  SPRING_XML,
  servlet,
  WEB_XML,
  webApp,
} from './support.js';

const GUARD = '<bean class="com.example.GuardInterceptor"/>';
const HANDLER = 'org.springframework.web.servlet.handler';
const JAVA_CONTEXT = 'org.springframework.web.context.support.AnnotationConfigWebApplicationContext';

const paths = (tag: string, patterns: string[]) => patterns.map((path) => `<mvc:${tag} path="${path}"/>`).join('');
const intercept = (includes: string[], excludes: string[] = [], interceptor = GUARD) =>
  `<mvc:interceptors><mvc:interceptor>${paths('mapping', includes)}${paths('exclude-mapping', excludes)}${interceptor}</mvc:interceptor></mvc:interceptors>`;

test('an Ant pattern with no equal here includes more and excludes less', async () => {
  const app = await importedSpring([
    open('/**'),
    intercept(
      ['/a/**/edit', '/b/${unknown}/**', '/c/{id:\\p{Alpha}+}', '/d**', 'e/**', '/f/**'],
      ['/f/**/*.css', 'f/bare', '/f/${unknown}', '/f/open/**'],
    ),
  ]);
  await app.answers({
    '/a/x/y/edit': 501,
    '/a/edit': 501,
    '/b/x': 501,
    '/c/abc': 501,
    '/dx': 501,
    '/e/x': 501,
    '/f/x.css': 501,
    '/f/bare': 501,
    '/f/open/x': 204,
    '/g': 204,
  });
  assert.match(app.printed, 'The pattern /a/**/edit is widened to /a/**');
  assert.match(app.printed, 'The exclusion /f/**/*.css is left out');
});

test("a guard's placeholders are filled only when every property file was read", async () => {
  const app = (locations: string) =>
    importedSpring(
      [open('/**'), `<context:property-placeholder location="${locations}"/>`, intercept(['${admin}/**'])],
      { 'WEB-INF/app.properties': 'admin=/staff' },
    );
  await (await app('/WEB-INF/app.properties')).answers({ '/staff/x': 501, '/other': 204 });
  await (await app('/WEB-INF/app.properties,file:/srv/sample/override.properties')).answers({ '/other': 501 });
});

test('a guard applies whatever the profile, and through references, aliases and lists', async () => {
  const app = await importedSpring([
    open('/**'),
    intercept(['/missing/**'], [], '<ref bean="nowhere"/>'),
    intercept(['/either/**'], [], '<ref bean="either"/>'),
    intercept(['/alias/**'], [], '<ref bean="other"/>'),
    '<bean id="guard" class="com.example.Login"/><alias name="guard" alias="other"/>',
    `<bean class="${HANDLER}.MappedInterceptor"><constructor-arg><list><value>/mapped/**</value></list></constructor-arg><constructor-arg ref="guard"/></bean>`,
    intercept(['/roles/**'], [], `<bean class="${HANDLER}.UserRoleAuthorizationInterceptor"/>`),
    intercept(
      ['/session/**'],
      [],
      '<bean class="org.springframework.web.servlet.mvc.WebContentInterceptor" p:requireSession="true"/>',
    ),
    intercept(
      ['/cache/**'],
      [],
      '<bean class="org.springframework.web.servlet.mvc.WebContentInterceptor" p:cacheSeconds="0"/>',
    ),
    `<beans profile="live">${intercept(['/live/**'])}<bean id="either" class="com.example.Login"/></beans>`,
    '<beans profile="dev"><bean id="either" class="org.springframework.web.servlet.theme.ThemeChangeInterceptor"/></beans>',
  ]);
  await app.answers({
    '/missing/x': 501,
    '/either/x': 501,
    '/alias/x': 501,
    '/mapped/x': 501,
    '/roles/x': 501,
    '/session/x': 501,
    '/live/x': 501,
    '/cache/x': 204,
  });
});

test("a handler mapping's interceptors, inherited ones too, guard the URLs that it lists", async () => {
  const view =
    '<bean id="page" class="org.springframework.web.servlet.mvc.ParameterizableViewController" p:viewName="page"/>';
  const app = await importedSpring([
    view,
    `<util:list id="guards">${GUARD}</util:list>`,
    `<bean id="secured" abstract="true" class="${HANDLER}.SimpleUrlHandlerMapping" p:interceptors-ref="guards"/>`,
    '<bean parent="secured"><property name="urlMap"><map><entry key="/secret.do" value-ref="page"/></map></property></bean>',
    `<bean class="${HANDLER}.SimpleUrlHandlerMapping"><property name="mappings"><value>\n/open.do=page\n</value></property></bean>`,
  ]);
  await app.answers({ '/secret.do': 501, '/open.do': 200 });
});

for (const [title, part] of Object.entries({
  "an annotation mapping's interceptor": `<bean class="org.springframework.web.servlet.mvc.annotation.DefaultAnnotationHandlerMapping"><property name="interceptors"><array>${GUARD}</array></property></bean>`,
  'a guard under another way of matching paths': `${intercept(['/admin/**'])}<mvc:annotation-driven><mvc:path-matching path-matcher="ignoringCase"/></mvc:annotation-driven>`,
  'an import that is missing': '<import resource="classpath:in-a-jar.xml"/>',
  'an import by URL': '<import resource="file:/srv/sample/guards.xml"/>',
  'an import by a placeholder': '<import resource="${stage}.xml"/>',
  'interceptors in the wrong namespace': `<interceptors>${GUARD}</interceptors>`,
  'Java configuration declared as a bean': '<bean class="com.example.WebConfig"/>',
})) {
  test(`${title} closes the whole dispatcher`, async () => {
    await (await importedSpring([open('/**'), part])).answers({ '/any': 501 });
  });
}

test('a dispatcher whose configuration cannot be read is closed, and the others stay open', async () => {
  const app = await imported({
    [WEB_XML]: webApp(
      dispatcher(),
      dispatcher('lost', '/lost/*'),
      dispatcher('java', '/java/*', {
        contextClass: JAVA_CONTEXT,
        contextConfigLocation: 'com.example.One, com.example.Two',
      }),
      servlet('sub', 'com.example.SecureDispatcherServlet', '/sub/*'),
    ),
    [SPRING_XML]: beans(open('/**')),
    'WEB-INF/sub-servlet.xml': beans(open('/**')),
  });
  await app.answers({ '/x': 204, '/lost/x': 501, '/java/x': 501, '/sub/x': 501 });
  assert.match(app.printed, 'web.xml:3: The Spring file /WEB-INF/lost-servlet.xml was not found');
  assert.match(app.printed, 'web.xml:4: The Java configuration com.example.Two');
});

test("the root context's guards, and its unread configuration, reach every dispatcher", async () => {
  const app = (root: string[], files = {}) =>
    imported({ [WEB_XML]: webApp(dispatcher(), CONTEXT_LOADER, ...root), [SPRING_XML]: beans(open('/**')), ...files });
  await (await app([], { 'WEB-INF/applicationContext.xml': beans(intercept(['/a/**'])) })).answers({
    '/a/x': 501,
    '/b': 204,
  });
  await (
    await app([parameters('context-param', { contextClass: JAVA_CONTEXT, contextConfigLocation: 'com.example.Root' })])
  ).answers({ '/b': 501 });
});

test('a scanned class that adds interceptors closes its dispatcher', async () => {
  const app = await imported(
    {
      [`webapp/${WEB_XML}`]: webApp(dispatcher()),
      [`webapp/${SPRING_XML}`]: beans(open('/**'), '<context:component-scan base-package="com.example"/>'),
      'java/com/example/web/Setup.java':
        'package com.example.web;\n@Configuration class Setup { void addInterceptors() {} }',
    },
    { descriptor: `webapp/${WEB_XML}` },
  );
  await app.answers({ '/x': 501 });
});

test('a guard refuses its paths though their controllers are not ported yet', async () => {
  const app = await importedSpring([intercept(['/staff/**'])]);
  await app.answers({ '/staff/pay': 501, 'POST /staff/pay': 501, '/other': 404, 'POST /other': 404 });
});

test('interceptors guard the files of the default servlet handler, as they do in Spring XML', async () => {
  const app = await imported({
    [WEB_XML]: webApp(dispatcher('app', '/app/*')),
    [SPRING_XML]: beans('<mvc:default-servlet-handler/>', intercept(['/staff/**'])),
    'app/staff/pay.txt': 'secret',
    'app/open.txt': 'open',
  });
  await app.answers({ '/app/staff/pay.txt': 501, '/app/open.txt': 200 });
});

test("a default servlet handler that leads to a servlet of the user's closes its dispatcher", async () => {
  const app = await imported({
    [WEB_XML]: webApp(dispatcher(), servlet('files', 'com.example.CheckedFiles', '/files/*')),
    [SPRING_XML]: beans('<mvc:default-servlet-handler default-servlet-name="files"/>'),
    'pay.txt': 'secret',
  });
  await app.answers({ '/pay.txt': 501 });
});

test('a CORS rule that cannot be translated allows no origin, rather than yielding to a broader rule', async () => {
  const app = await importedSpring([
    open('/**'),
    '<mvc:cors><mvc:mapping path="/a/**/x" allowed-origins="https://a.example"/><mvc:mapping path="/b/**" allowed-origins="${unknown}"/>',
    '<mvc:mapping path="/**" allow-credentials="true"/></mvc:cors>',
  ]);
  const from = (path: string) => app.request(path, { headers: { origin: 'https://other.example' } });
  assert.equal([(await from('/a/y/x')).status, (await from('/b/x')).status], [403, 403]);
  const { status, headers } = await from('/c');
  assert.equal([status, headers.get('access-control-allow-credentials')], [204, null]);
});

test.run();
