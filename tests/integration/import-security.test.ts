import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  beans,
  CONTEXT_LOADER,
  dispatcher,
  echo,
  filter,
  imported,
  java,
  open,
  SPRING_XML,
  scan,
  tags,
  WEB_XML,
  webApp,
} from '../import/support.js';

const constraint = (pattern: string, roles?: string[], more = '') =>
  tags(
    'security-constraint',
    tags('web-resource-collection', tags('url-pattern', pattern)) +
      (roles ? tags('auth-constraint', tags('role-name', ...roles)) : '') +
      more,
  );

/** As a user who writes the service would: each name is a user with that role, whose password is `open`. */
const withUsers = {
  'security.ts': (text: string) =>
    text
      .replace('return undefined;', "return { name: _name, roles: [_name], password: 'open' };")
      .replace(
        '@Component(UserDetailsService)',
        '@Component(PasswordEncoder) export class Plain { async encode(text: string) { return text; } async matches(text: string, hash: string) { return text === hash; } }\n@Import(Plain) $&',
      )
      .replace(/^/, "import { Import } from 'hono-webmvc'; import { PasswordEncoder } from 'hono-webmvc/security';\n"),
};

const as = (name: string) => ({ headers: { authorization: `Basic ${btoa(`${name}:open`)}` } });

const CONTAINER = {
  [WEB_XML]: webApp(
    dispatcher(),
    constraint('*.pdf', ['reader']),
    constraint('/staff/*', ['staff']),
    constraint('/staff/*', ['boss']),
    constraint('/staff/help/*'),
    constraint('/staff/pay', ['boss']),
    constraint('/shut/*', ['staff']),
    constraint('/shut/*', []),
    constraint('/any/*', ['*']),
    constraint('/pay/*', undefined, tags('user-data-constraint', tags('transport-guarantee', 'CONFIDENTIAL'))),
    tags('security-role', tags('role-name', 'staff')),
    tags('login-config', tags('auth-method', 'BASIC')),
  ),
  [SPRING_XML]: beans(open('/**')),
};

test('constraints admit nobody until the users are written', async () => {
  const app = await imported(CONTAINER);
  await app.answers({ '/staff/a': 401, '/a.pdf': 401, '/a%2Epdf': 401, '/staff/help/a': 204, '/other': 204 });
  assert.is((await app.request('/staff/a', as('staff'))).status, 401);
  assert.match(app.printed, /^Guards.*\n.*Nobody can sign in until you write Users\.loadUserByUsername/);
});

test('the best pattern decides, and its constraints combine, as in a container', async () => {
  const app = await imported(CONTAINER, { added: withUsers });
  const admitted = async (path: string) => {
    const names = ['staff', 'boss', 'reader'];
    const statuses = await Promise.all(names.map(async (name) => (await app.request(path, as(name))).status));
    return names.filter((_, index) => statuses[index] === 204).join();
  };
  const expected = {
    '/staff': 'staff,boss',
    '/staff/pay': 'boss',
    '/staff/a.pdf': 'staff,boss',
    '/a/b.pdf': 'reader',
    '/shut/a': '',
    '/any/a': 'staff',
    '/pay/a': '',
    'https://localhost/pay/a': 'staff,boss,reader',
  };
  for (const [path, names] of Object.entries(expected)) assert.is(await admitted(path), names, path);
});

const rule = (pattern: string, access: string, more = '') =>
  `<security:intercept-url pattern="${pattern}" access="${access}" ${more}/>`;

const springSecurity = (http: string, options = {}) =>
  imported(
    {
      [WEB_XML]: webApp(
        CONTEXT_LOADER,
        dispatcher(),
        filter(
          'springSecurityFilterChain',
          'org.springframework.web.filter.DelegatingFilterProxy',
          tags('url-pattern', '/*'),
        ),
      ),
      'WEB-INF/applicationContext.xml': beans(
        '<security:http pattern="/admin/css/**" security="none"/>',
        `<security:http>${http}</security:http>`,
      ),
      [SPRING_XML]: beans(open('/**'), scan('app')),
      'signin.jsp':
        '<form method="post" action="j_spring_security_check"><input name="j_username"><input name="j_password"></form>',
      ...java({
        'app.Reports': echo('Reports', '/Reports/all'),
        'app.Me':
          '@RestController class Me { @GetMapping("/me") String me(Principal principal) { return principal.getName(); } }',
      }),
    },
    options,
  );

test('plain intercept-url rules become rules, and the login form signs in', async () => {
  const rules = [
    rule('/admin/**', "hasRole('ROLE_ADMIN') or hasAnyRole('A', 'B')"),
    rule('/admin/hidden', 'permitAll'),
    rule('/notes/**', 'ROLE_A,ROLE_B', 'method="POST"'),
    rule('/me', 'permitAll'),
    rule('/me', 'isAuthenticated()'),
    '<security:form-login login-page="/signin.jsp"/>',
  ];
  const app = await springSecurity(rules.join(''), { added: withUsers });
  await app.answers({
    '/admin/a': 401,
    '/admin/hidden': 401,
    '/me': 401,
    '/admin/css/a': 204,
    '/notes/a': 204,
    'POST /notes/a': 401,
  });
  assert.is(
    await app.text('/signin.jsp'),
    '<form method="post" action="/signin.jsp"><input name="username"><input name="password"></form>',
  );
  const signedIn = await app.request('/signin.jsp', {
    method: 'POST',
    body: new URLSearchParams({ username: 'ADMIN', password: 'open' }),
  });
  const headers = { cookie: signedIn.headers.get('set-cookie').split(';')[0] };
  assert.equal(
    [(await app.request('/admin/a', { headers })).status, await app.text('/me', { headers })],
    [204, 'ADMIN'],
  );
});

for (const [title, http] of Object.entries({
  'an expression': rule('/a/**', "hasRole('A') and hasIpAddress('10.0.0.0/8')"),
  'a filter of its own': '<security:custom-filter ref="own" before="FIRST"/>',
  'no anonymous visitors': '<security:anonymous enabled="false"/>',
  'a hidden rule for a method': rule('/**', 'permitAll') + rule('/a', 'ROLE_A', 'method="POST"'),
  'a pattern with no equal': rule('/**/edit', 'ROLE_A'),
  'a pattern that may have ignored the case of a path': rule('/reports/**', 'ROLE_A'),
})) {
  test(`Spring Security with ${title} keeps its placeholder`, async () => {
    await (await springSecurity(http)).answers({ '/other': 501 });
  });
}

test.run();
