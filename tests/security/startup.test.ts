import { GetMapping, PathMatcher, RestController, Service } from 'hono-webmvc';
import { MemoryLoginAttempts, PreAuthorize, principal, Secured } from 'hono-webmvc/security';
import { MockMvc } from 'hono-webmvc/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { appOf } from '../support/app.js';
import { failureToStart, securedApp, securityInitializer } from './secured-app.js';

const inOrder = (first, second) => securedApp((http) => http.authorize(first).permitAll().authorize(second).denyAll());

test('a rule that an earlier one hides fails the start, and one that it only overlaps does not', async () => {
  const hidden = [
    ['/**', '/admin/**'],
    ['/admin/**', '/admin'],
    ['/a', ['/b', '/a']],
    ['/teams/*/**', '/teams/*/admin'],
    ['/teams/{id}', '/teams/{name:\\w+}'],
    ['/css/*.css', '/css/*.css'],
    ['/a/*', '/a/*'],
    ['/**', { path: '/a', method: 'POST' }],
    [
      { path: '/**', method: 'GET' },
      { path: '/a', method: 'HEAD' },
    ],
  ];
  for (const [first, second] of hidden) {
    const error = await failureToStart(inOrder(first, second));
    assert.match(
      error.message,
      /^MVC_INVALID_CONFIGURATION: .* would never be asked, .* Put the narrower rule first\.$/,
    );
  }
  const reachable = [
    ['/admin/**', '/**'],
    ['/a/{id:\\d+}', '/a/{name}'],
    ['/a/{id}', '/a/*'],
    [{ path: '/**', method: 'GET' }, '/a'],
    [['/a/**', '/a/b'], '/b'],
  ];
  for (const [first, second] of reachable) await inOrder(first, second).start();
});

const MISTAKES = [
  [(http) => http.authorize('/admin/**'), /rule for \/admin\/\*\* does not say who is admitted/],
  [(http) => http.authorize('/a').hasRole(), /hasRole\(\) needs one role or more/],
  [(http) => http.authorize('/a').hasRole(['A']), /hasRole\(\) needs one role or more/],
  [(http) => http.authorize('/a').access(true), /access\(\) is given true/],
  [(http) => http.authorize([]).denyAll(), /an empty list/],
  [(http) => http.authorize({ method: 'GET' }).denyAll(), /the path undefined/],
  [(http) => http.authorize({ path: '/a', methods: 'GET' }).permitAll(), /no option "methods"/],
  [(http) => http.authorize({ path: '/a', method: 'GET, POST' }).denyAll(), /the method "GET, POST"/],
  [(http) => http.authorize('/users/:id').denyAll(), /write \{id\}/],
  [(http) => http.authorize('/**/admin').denyAll(), /MVC_INVALID_PATTERN.* of a security rule/],
  [(http) => http.formLogin({ loginPage: '//evil.example' }), /is not a plain path/],
  [(http) => http.formLogin().formLogin(), /called twice/],
  [(http) => http.httpBasic({ realm: 'a\r\nb' }), /cannot be sent/],
  [(http) => http.csrf({ trustedOrigins: ['*'] }), /not a scheme and a host/],
  [(http) => http.csrf({ trustedOrigins: ['null'] }), /not a scheme and a host/],
  [(http) => http.csrf({ ignored: [] }), /no option "ignored"/],
  [() => new MemoryLoginAttempts({ period: 0 }), /The period of MemoryLoginAttempts is 0/],
];

test('a mistake in the configuration fails the start, and says what to change', async () => {
  for (const [configure, message] of MISTAKES)
    assert.match((await failureToStart(securedApp(configure))).message, message);
});

test('a rule cannot be decided twice, or added after the start', async () => {
  const kept = {};
  await securedApp((http) => {
    Object.assign(kept, { http, rule: http.authorize('/a') });
    kept.rule.denyAll();
  }).start();
  assert.throws(() => kept.rule.permitAll(), /decided twice/);
  assert.throws(() => kept.http.authorize('/b'), /after configure\(\) had ended/);
});

test('a login needs a UserDetailsService in the root context, and rules alone need none', async () => {
  const appWith = (configure) => appOf({ onStartup: (context) => securityInitializer(configure).onStartup(context) });
  assert.match(
    (await failureToStart(appWith((http) => http.httpBasic()))).message,
    /UserDetailsService.*getRootConfig/,
  );
  assert.is((await new MockMvc(appWith(() => {})).get('/')).status, 401);
});

test('the decorators fail the start without an initializer, and where they could not guard', async () => {
  @RestController()
  class Handlers {
    @GetMapping('/')
    @PreAuthorize(() => true)
    home() {}
  }
  @Service()
  @Secured('ADMIN')
  class Mixed {
    async later() {}
    now() {}
  }
  @Service()
  class Synchronous {
    @Secured('ADMIN')
    now() {}
  }
  assert.match((await failureToStart(appOf({ web: [Handlers] }))).message, /@PreAuthorize on Handlers has no way/);
  assert.match((await failureToStart(appOf({ rootConfig: [Mixed] }))).message, /@Secured on Mixed has no way/);
  const failureWith = async (type) => (await failureToStart(securedApp(() => {}, { rootConfig: [type] }))).message;
  assert.match(await failureWith(Mixed), /^MVC_DECORATOR_MISUSE: @Secured on Mixed cannot guard now/);
  assert.match(await failureWith(Synchronous), /^MVC_DECORATOR_MISUSE: .*Make it async/);
  for (const misuse of [() => Secured(), () => Secured(() => {}, {}), () => PreAuthorize("hasRole('A')")])
    assert.throws(misuse, /MVC_DECORATOR_MISUSE/);
});

test('principal() without an initializer says what is missing', async () => {
  @RestController()
  class Me {
    @GetMapping('/', principal({ optional: true }))
    me() {}
  }
  const { status, error } = await new MockMvc(appOf({ web: [Me] })).get('/');
  assert.is(status, 500);
  assert.match(error.message, 'AbstractSecurityWebApplicationInitializer');
});

test('a PathMatcher takes canonical paths, in which an escaped slash parts no segments', () => {
  const matches = (pattern, path) => new PathMatcher(pattern).matches(path);
  assert.ok(matches('a/100%', '/a/100%25') && matches('/a/{b}', '/a/x%2Fy') && matches('/**', '/'));
  assert.not(matches('/a/b', '/a%2Fb') || matches('/a/**', '/ab') || matches('/a', '/a/'));
  assert.equal(
    ['/a/b', '/**', '/b'].map((other) => new PathMatcher('/a/**').coverageOf(other)),
    ['all', 'some', 'none'],
  );
});

test.run();
