import {
  Controller,
  CookieSessionStore,
  ExceptionHandler,
  FlashMapManager,
  GetMapping,
  HttpSession,
  PostMapping,
  RedirectAttributes,
  ResponseBody,
  requestParam,
  SessionFlashMapManager,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { withClock } from '../support/clock.js';
import { folderWith } from '../support/files.js';
import { clientOf, KEY, startSessionApp } from './session-app.js';

@Controller()
class NoticeController {
  @PostMapping('/save', requestParam('view'), requestParam('notice', z.string().default('Saved')), RedirectAttributes)
  save(view, notice, redirect) {
    redirect.addFlashAttribute('notice', notice);
    return view;
  }

  @PostMapping('/create', RedirectAttributes)
  create(redirect) {
    redirect.addAttribute('id', 7).addAttribute('tab', 'a+b c').addFlashAttribute('notice', 'Created');
    return 'redirect:/pages/{id}';
  }

  @PostMapping('/foreign', RedirectAttributes)
  foreign(redirect) {
    redirect.addFlashAttribute('notice', 'Saved');
    return Response.redirect('http://localhost/pages/a', 303);
  }

  @PostMapping('/logout', HttpSession, RedirectAttributes)
  logout(session, redirect) {
    session.invalidate();
    redirect.addFlashAttribute('notice', 'Signed out');
    return 'redirect:/pages/a';
  }

  @PostMapping('/fail', RedirectAttributes)
  fail(redirect) {
    redirect.addFlashAttribute('notice', 'Saved');
    throw new RangeError('Too many');
  }

  @ExceptionHandler(RangeError, RedirectAttributes)
  refuse(error, redirect) {
    redirect.addFlashAttribute('problem', error.message);
    return 'redirect:/pages/a';
  }

  @GetMapping('/pages/{*rest}')
  page() {
    return 'page';
  }

  @PostMapping('/onward')
  onward() {
    return 'redirect:/pages/a';
  }

  @GetMapping('/alias')
  alias() {
    return 'forward:/pages/a';
  }

  @GetMapping({ path: '/pages/a', headers: 'x-poll' })
  @ResponseBody()
  poll() {
    return 'polled';
  }
}

const root = folderWith({ 'views/page.eta': '<%= it.notice %><%= it.problem %>' });
const hooks = {
  addViewControllers: (registry) => void registry.addViewController('/').setViewName('page'),
};

async function start(parts = {}, store?) {
  return clientOf(await startSessionApp(store, { web: [NoticeController], root, hooks, ...parts }));
}

const flashTo = (client, target: string, notice = 'Saved') =>
  client.post('/save', { view: `redirect:${target}`, notice });

async function assertShownOnce(client, path: string, notice = 'Saved') {
  assert.equal([await client.text(path), await client.text(path)], [notice, ''], path);
}

test('the target shows a flash attribute once, from the memory and from a cookie', async () => {
  for (const store of [undefined, new CookieSessionStore({ keys: [KEY] })]) {
    const client = await start({}, store);
    assert.is((await flashTo(client, '/pages/a')).headers.get('location'), '/pages/a');
    await assertShownOnce(client, '/pages/a');
  }
});

test('other pages, and other clients, neither see it nor use it up', async () => {
  const app = await startSessionApp(undefined, { web: [NoticeController], root, hooks });
  const client = clientOf(app);
  await flashTo(client, '/pages/a');
  for (const path of ['/', '/pages/b', '/pages/a/b', '/pages/A']) assert.is(await client.text(path), '', path);
  assert.is(await clientOf(app).text('/pages/a'), '');
  assert.equal(await client.read((session) => session.getAttributeNames()), []);
  await assertShownOnce(client, '/pages/a');
});

test('the target must have the query of the redirect, and may have more', async () => {
  const client = await start();
  assert.is((await client.post('/create')).headers.get('location'), '/pages/7?tab=a%2Bb%20c');
  for (const query of ['', '?tab=other']) assert.is(await client.text(`/pages/7${query}`), '');
  await assertShownOnce(client, '/pages/7?more=1&tab=a%2Bb+c', 'Created');
});

test('the target is recognised however the redirect spells it', async () => {
  const spellings = {
    'pages/./a': '/pages/a',
    '/pages/a#top': '/pages/a',
    'http://localhost/pages/a': '/pages/a',
    '/pages/b': '/pages/b/',
    '/pages/报告 1?q=中': '/pages/%e6%8a%a5%e5%91%8a%201?q=%E4%B8%AD',
    '/': '/',
    '/alias': '/alias',
  };
  const client = await start();
  for (const [target, path] of Object.entries(spellings)) {
    await flashTo(client, target);
    await assertShownOnce(client, path);
  }
});

test('it works under a context path and a servlet prefix', async () => {
  const client = await start({ contextPath: '/shop', mappings: ['/app/*'] });
  await client.post('/shop/app/save', { view: 'redirect:/app/pages/a' });
  await assertShownOnce(client, '/shop/app/pages/a');
});

test('a redirect that is a Response carries flash attributes too', async () => {
  const client = await start();
  await client.post('/foreign');
  await assertShownOnce(client, '/pages/a');
});

test('a redirect at the end of a forward carries them once', async () => {
  const client = await start();
  await client.request('/save?view=forward:/onward', { method: 'POST' });
  await assertShownOnce(client, '/pages/a');
});

test('without a redirect nothing is kept, and no session starts', async () => {
  const client = await start();
  assert.is(await (await client.post('/save', { view: 'page' })).text(), '');
  assert.is(client.cookies.size, 0);
});

test('HEAD describes the page with its flash attributes, and keeps them', async () => {
  const client = await start();
  await flashTo(client, '/pages/a');
  assert.is((await client.request('/pages/a', { method: 'HEAD' })).headers.get('content-length'), '5');
  await assertShownOnce(client, '/pages/a');
});

test('a body handler that takes no model leaves them for the page', async () => {
  const client = await start();
  await flashTo(client, '/pages/a');
  assert.is(await client.text('/pages/a', { headers: { 'x-poll': '1' } }), 'polled');
  await assertShownOnce(client, '/pages/a');
});

test('parallel redirects each reach their own target, the most specific first', async () => {
  const client = await start();
  await client.set('user', 'ada');
  await Promise.all(['/pages/a', '/pages/a?id=1', '/pages/b'].map((target) => flashTo(client, target, target)));
  for (const target of ['/pages/a?id=1', '/pages/b', '/pages/a']) assert.is(await client.text(target), target);
});

test('a notice survives the logout that it tells of', async () => {
  const client = await start();
  await client.set('user', 'ada');
  await client.post('/logout');
  await assertShownOnce(client, '/pages/a', 'Signed out');
  assert.is(await client.get('user'), undefined);
});

test('those of a handler that failed are dropped, and those of its exception handler are kept', async () => {
  const client = await start();
  await client.post('/fail');
  await assertShownOnce(client, '/pages/a', 'Too many');
});

test('they expire after three minutes, or after the timeout of the manager', () =>
  withClock(async (advance) => {
    const overrides = [[FlashMapManager, new SessionFlashMapManager({ timeout: 5 })]];
    for (const [timeout, client] of [
      [180, await start()],
      [5, await start({ overrides })],
    ]) {
      await flashTo(client, '/pages/a');
      await flashTo(client, '/pages/b');
      advance(timeout - 1);
      assert.is(await client.text('/pages/a'), 'Saved');
      advance(2);
      assert.is(await client.text('/pages/b'), '');
    }
  }));

test('a session keeps the latest ten that nobody has come for', () =>
  withClock(async (advance) => {
    const client = await start();
    const shown = [];
    for (let index = 0; index < 25; index++) {
      await flashTo(client, `/pages/${index}`);
      advance(1);
    }
    for (let index = 0; index < 25; index++) shown.push(await client.text(`/pages/${index}`));
    assert.equal(shown, [...Array(15).fill(''), ...Array(10).fill('Saved')]);
  }));

test('redirects that are never followed do not fill a cookie session until it fails', async () => {
  const client = await start({}, new CookieSessionStore({ keys: [KEY] }));
  for (let index = 0; index < 25; index++) {
    assert.is((await flashTo(client, `/pages/${index}`, 'The employee has been saved')).status, 302, `number ${index}`);
  }
});

test('a manager that is a bean takes the place of the session', async () => {
  const saved = [];
  const manager = {
    saveOutputFlashMap: (map) => void saved.push(map),
    retrieveAndUpdate: () => saved.pop()?.attributes,
  };
  const client = await start({ overrides: [[FlashMapManager, manager]] });
  await flashTo(client, '/pages/a?id=1');
  assert.equal(saved, [{ attributes: { notice: 'Saved' }, targetPath: '/pages/a', targetParameters: [['id', '1']] }]);
  await assertShownOnce(client, '/pages/a');
  assert.is(client.cookies.size, 0);
});

test.run();
