import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { PROJECT } from '../support/files.js';
import { imported } from './support.js';

const FOLDER = join(PROJECT, 'tests/fixtures/import/tutorial');

const INTERCEPTOR = `import type { HandlerInterceptor, WebRequest, WebResponse } from 'hono-webmvc';

export class LoginInterceptor implements HandlerInterceptor {
  async preHandle(request: WebRequest, response: WebResponse) {
    if ((await request.getSession(false))?.getAttribute('member')) return true;
    response.sendRedirect(request.contextPath + '/members/join');
    return false;
  }
}
`;

const asImported = await imported(FOLDER, { descriptor: '.' });
const club = await imported(FOLDER, { descriptor: '.', added: { 'placeholders.ts': INTERCEPTOR } });

const post = (fields: Record<string, string>) => ({ method: 'POST', body: new URLSearchParams(fields) });
const ADA = { name: 'Ada <3', email: 'ada@example.com', age: '36', level: 'EXPERT', newsletter: 'true' };

test('a project with no web.xml imports, and only its interceptor is left to port', async () => {
  assert.match(
    asImported.printed,
    /^Guards.*\n.*WebConfig\.java:\d+: The interceptor com\.example\.web\.LoginInterceptor/,
  );
  assert.match(asImported.printed, /^Handlers +3 +0$/m);
  assert.match(asImported.printed, 'Left to port: 1,');
  await asImported.answers({ '/': 200, '/members/join': 200, '/members/home': 501, '/templates/members.html': 404 });
});

test("the configurer's view controller, messages, locales and static files work", async () => {
  assert.match(await club.text('/'), '<link rel="stylesheet" href="/css/site.css">\n<h1>The club</h1>\n<p>Join us</p>');
  assert.match(await club.text('/?lang=de'), '<h1>Der Verein</h1>');
  assert.is((await club.request('/css/site.css')).headers.get('cache-control'), 'max-age=60');
});

test('a JSP form comes back with what was typed, and with the messages of its constraints', async () => {
  const page = await club.text('/members/join', post({ name: '', email: ' ', age: '7', level: 'EXPERT' }));
  assert.match(page, '<span id="name.errors">2 to 20 letters</span>');
  assert.match(page, '<span id="email.errors">We need your address');
  assert.match(page, 'name="age" value="7"/> <span id="age.errors">Adults only</span>');
  assert.match(page, '<option value="EXPERT" selected="selected">');
});

test('a number that is not sent is checked as the 0 that Java would have', async () => {
  assert.match(await club.text('/members/join', post({ name: 'Ada', email: ADA.email })), 'Adults only');
});

test('a Thymeleaf form binds its fields and shows its errors', async () => {
  assert.fixture(
    await club.text('/members/join?look=signup', post({ ...ADA, name: '"' })),
    `<form method="post" action="/members/join?look=signup">
<p>1 errors</p>
<input type="text" class="box bad" id="name" name="name" value="&quot;"/><b>2 to 20 letters</b>
<select id="level" name="level"><option value="NOVICE">novice</option><option value="EXPERT" selected="selected">expert</option></select>
<input type="checkbox" id="newsletter1" name="newsletter" value="true" checked="checked"/><input type="hidden" name="_newsletter" value="on"/><label for="newsletter1">36</label>
</form>
`,
  );
});

test('with the interceptor ported, a visitor joins and sees the pages behind it', async () => {
  assert.is((await club.request('/members/home')).headers.get('location'), '/members/join');
  const joined = await club.request('/members/join', post(ADA));
  assert.is(joined.headers.get('location'), '/members/home');
  const headers = { cookie: joined.headers.get('set-cookie').split(';')[0] };
  assert.fixture(
    await club.text('/members/home', { headers }),
    `<header><h1>Hello, Ada &lt;3</h1></header>
<p>Welcome, Ada &lt;3</p>
<ul><li class="odd"><a href="/topics/1?q=Tea">1. Tea</a></li><li><a href="/topics/2?q=Chess%20%26%20go">2. Chess &amp; go</a></li></ul>
<div><i>expert</i></div>
74 none
<div>The club</div>
`,
  );
  assert.match(await club.text('/', { headers }), '<p>Ada &lt;3</p>');
});

test.run();
