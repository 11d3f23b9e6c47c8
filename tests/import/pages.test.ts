// What each tag and rule prints is compared with Tomcat in tests/integration/jasper.test.ts. These are the differences.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are expressions of JSP and Thymeleaf
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { beans, dispatcher, filter, imported, SPRING_XML, tags, WEB_XML, webApp } from './support.js';

const TAGLIBS = Object.entries({
  c: 'http://java.sun.com/jsp/jstl/core',
  sec: 'http://www.springframework.org/security/tags',
  own: 'urn:own',
  spring: 'http://www.springframework.org/tags',
})
  .map(([prefix, uri]) => `<%@ taglib prefix="${prefix}" uri="${uri}" %>`)
  .join('');

const HIDING = {
  authorize: `<sec:authorize access="hasRole('A')">secret</sec:authorize>`,
  test: '<c:if test="${user.may(1)}">secret</c:if>',
  choose: '<c:choose><c:when test="${own:isGuest()}">guest</c:when><c:otherwise>secret</c:otherwise></c:choose>',
  variable: '<c:set var="locked" value="${locks.of(1)}"/><c:if test="${not locked}">secret</c:if>',
  scriptlet: '<% if (Users.isAdmin()) { %>secret<% } %>',
  loop: '<% for (String each : Users.all()) { %>secret<% } %>',
  changed: '<% boolean open = true; open = Users.isAdmin(); if (open) { %>secret<% } %>',
  attribute: '<c:forEach items="a" role="A">secret</c:forEach>',
  fragment: '<%@ include file="/WEB-INF/bare.jspf" %>',
};

const CLOSING = {
  returns: '<% if (!Users.isAdmin()) return; %>',
  passes: '<% Guard.run(request); %>',
  redirects: '<sec:authorize access="isAnonymous()"><c:redirect url="/login"/></sec:authorize>',
  tag: '<own:checkLogin/>',
  missing: '<%@ include file="absent.jspf" %>',
  cycle: '<%@ include file="cycle.jsp" %>',
  included: '<jsp:include page="/WEB-INF/guard.jsp"/>',
  caught: '<c:catch><% Guard.run(request); %></c:catch>',
  unparsed: '<% if (Users.isAdmin()) { %>',
  unclosed: '<c:if test="${false}">',
};

const pagesOf = (sources: Record<string, string>, after: string) =>
  Object.fromEntries(Object.entries(sources).map(([name, text]) => [`${name}.jsp`, TAGLIBS + text + after]));

const resolver = (prefix: string, suffix: string, order: number) =>
  `<bean class="org.springframework.web.servlet.view.InternalResourceViewResolver" p:prefix="${prefix}" p:suffix="${suffix}" p:order="${order}"/>`;
const view = (path: string, name: string) => `<mvc:view-controller path="${path}" view-name="${name}"/>`;

const app = await imported({
  [WEB_XML]: webApp(dispatcher('app', '/app/*'), dispatcher('bare', '/bare/*')),
  [SPRING_XML]: beans(
    resolver('/WEB-INF/xml/', '.jspx', 1),
    `<bean class="org.springframework.web.servlet.view.ContentNegotiatingViewResolver"><property name="viewResolvers"><list>${resolver('/WEB-INF/whole/', '', 2)}</list></property></bean>`,
    '<bean class="org.thymeleaf.templateresolver.ServletContextTemplateResolver" p:prefix="/leaves/" p:suffix=".html"/>',
    view('/xml', 'page'),
    view('/whole', 'other.jsp'),
    view('/leaf', 'leaf'),
  ),
  'WEB-INF/bare-servlet.xml': beans(view('/page', '/WEB-INF/whole/other.jsp')),
  'WEB-INF/xml/page.jspx': '<p>${1 + 1}</p>',
  'WEB-INF/whole/other.jsp': 'whole',
  'WEB-INF/bare.jspf': `<sec:authorize access="hasRole('A')">secret</sec:authorize>`,
  'WEB-INF/guard.jsp': '<% Guard.run(session); %>',
  'leaves/leaf.html': `<p sec:authorize="hasRole('A')">secret</p><p th:if="\${@users.isAdmin()}">secret</p><b th:text="\${#odd.call()}" th:title="\${param.q}">sample</b><% shown %>`,
  'mail.ftl': '${secret}',
  ...pagesOf(HIDING, 'shown'),
  ...pagesOf(CLOSING, 'secret'),
  ...pagesOf(
    {
      escaped:
        '${param.q}|<%= request.getParameter("q") %>|<c:set var="b"><b>${param.q}</b></c:set>${b}|<spring:message text="${param.q}"/>|<c:url value="${param.q}"/>|${header[param.key]}${pageScope[param.key]}',
      raw: '<c:out value="${param.q}" escapeXml="false"/>',
      lines: 'a\n${1}\n  <c:if test="${true}">\nb\n  </c:if>\nc<c:if test="${false}">\n</c:if>\nd\n',
      syntax: "<\\% '`\\ ${'%> */ \\' `'} <own:x a='*/ %\\>'/>",
      counts: '<c:forEach begin="1" end="${param.n}">.</c:forEach>',
      recurses: '<jsp:include page="${param.page}"/>',
      session: '<c:set var="seen" scope="session" value="${seen + 1}"/>${seen}',
    },
    '',
  ),
  'latin.jsp': Buffer.from('<%@ page pageEncoding="ISO-8859-1" %>café', 'latin1'),
  'windows.jsp': Buffer.from('caf\xe9 \x80', 'latin1'),
  'wrong.jsp': Buffer.from('<%@ page pageEncoding="UTF-8" %>café', 'latin1'),
});

for (const name of Object.keys(HIDING)) {
  test(`what "${name}" may have hidden stays hidden, and is marked in place`, async () => {
    assert.is(await app.text(`/${name}.jsp`), 'shown');
    assert.match(
      app.files[name === 'fragment' ? 'views/bare.jspf.eta' : `views/webroot/${name}.eta`],
      /\/\* TODO \S+:1: .*secret.*\*\//s,
    );
  });
}

test('a page that something untranslated may have ended answers 501', () =>
  app.answers(Object.fromEntries(Object.keys(CLOSING).map((name) => [`/${name}.jsp`, 501]))));

test('values are escaped once, and the report names the pages that did not escape them', async () => {
  assert.is(
    await app.text('/escaped.jsp?q=<"&key=constructor'),
    '&lt;&quot;|&lt;&quot;|<b>&lt;&quot;</b>|&lt;&#034;|%3C%22|',
  );
  assert.match(app.printed, /^escaped\.jsp:1: .*They are escaped now/m);
});

test('a page that asks for HTML still gets it, and is named in the report', async () => {
  assert.is(await app.text('/raw.jsp?q=<i>'), '<i>');
  assert.match(app.printed, /^raw\.jsp:1: .*printed as HTML/m);
});

test('line breaks survive, and only the lines of tags that stand alone go', async () => {
  assert.is((await app.text('/lines.jsp')).replaceAll(' ', ''), 'a\n1\nb\nc\nd\n');
});

test("text and strings that look like Eta's syntax stay text", async () => {
  assert.is(await app.text('/syntax.jsp'), "<% '`\\ %&gt; */ &#39; ` ");
});

test('a visitor cannot make a page count or include without end', () =>
  app.answers({
    '/counts.jsp?n=3': 200,
    '/counts.jsp?n=1000000000': 500,
    '/recurses.jsp?page=raw.jsp': 200,
    '/recurses.jsp?page=recurses.jsp': 500,
  }));

test('a page that sets a session attribute starts a session', async () => {
  const cookie = (await app.request('/session.jsp')).headers.get('set-cookie').split(';')[0];
  assert.is(await app.text('/session.jsp', { headers: { cookie } }), '2');
});

test('a page is read in the encoding that it declares, and reported if it is in another', async () => {
  assert.is(await app.text('/latin.jsp'), 'café');
  assert.is(await app.text('/windows.jsp'), 'café €');
  assert.match(app.printed, /^windows\.jsp:1: .*declares no encoding/m);
  assert.match(app.printed, /^wrong\.jsp:1: .*not valid UTF-8/m);
});

test("a JSP's URL takes GET, HEAD and POST", () =>
  app.answers({ 'HEAD /raw.jsp': 200, 'POST /raw.jsp': 200, 'PUT /raw.jsp': 405 }));

test('a view finds its template with the suffix .jspx, with no suffix, and with no resolver', async () => {
  assert.equal(await Promise.all(['/app/xml', '/app/whole', '/bare/page'].map((path) => app.text(path))), [
    '<p>2</p>',
    'whole',
    'whole',
  ]);
});

test('Thymeleaf hides what an unknown condition or dialect may have hidden', async () => {
  assert.is(await app.text('/app/leaf?q="'), '<b title="&#034;"></b><% shown %>');
});

test('templates are not copied into public/, and those that are not translated are reported', async () => {
  assert.equal(
    Object.keys(app.files).filter((path) => path.startsWith('public/')),
    [],
  );
  assert.match(app.printed, /^mail\.ftl:1: .*template language/m);
  assert.match(app.printed, /^leaves\/leaf\.html:1: .*sec:authorize/m);
});

test('a view that the path names is never one below WEB-INF', async () => {
  const site = await imported({
    [WEB_XML]: webApp(dispatcher()),
    [SPRING_XML]: beans(resolver('/', '.jsp', 1), '<mvc:view-controller path="/**"/>'),
    'open.jsp': 'open',
    'WEB-INF/page.jsp': 'secret',
  });
  await site.answers({ '/open': 200, '/WEB-INF/page': 404, '/WEB-INF%2Fpage': 404, '//WEB-INF/page': 404 });
});

test('a filter that met the forwards to pages closes the views too', async () => {
  const guarded = await imported({
    [WEB_XML]: webApp(
      dispatcher(),
      filter('guard', 'com.example.Guard', tags('url-pattern', '*.jsp') + tags('dispatcher', 'FORWARD')),
    ),
    [SPRING_XML]: beans(resolver('/WEB-INF/', '.jsp', 1), view('/page', 'page')),
    'WEB-INF/page.jsp': 'secret',
  });
  await guarded.answers({ '/page': 501 });
});

test.run();
