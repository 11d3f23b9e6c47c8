import {
  bindingResult,
  Controller,
  GetMapping,
  HttpSession,
  Model,
  ModelAndView,
  ModelAttribute,
  modelAttribute,
  PostMapping,
  RequestMapping,
  SessionAttributes,
  SessionStatus,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { withClock } from '../support/clock.js';
import { folderWith } from '../support/files.js';
import { clientOf, startSessionApp } from './session-app.js';

const Address = z.object({ city: z.string().min(2) });
const Order = z.object({ item: z.string(), city: z.string(), count: z.int() });

@Controller()
@RequestMapping('/order')
@SessionAttributes('order')
class OrderController {
  @GetMapping('/start', Model)
  start(model) {
    model.addAttribute('order', { item: 'tea' }).addAttribute('step', 1);
    return 'order';
  }

  @GetMapping('/copy')
  copy() {
    return new ModelAndView('order', { order: { item: 'milk' } });
  }

  @GetMapping('/show')
  show() {
    return 'order';
  }

  @PostMapping('/address', bindingResult('order', Address))
  address(form) {
    return form.hasErrors ? 'order' : 'redirect:/order/show';
  }

  @PostMapping('/finish', modelAttribute('order', Order), SessionStatus)
  finish(_order, status) {
    status.setComplete();
    return 'order';
  }

  @PostMapping('/logout', HttpSession)
  logout(session) {
    session.invalidate();
    return 'redirect:/';
  }
}

@Controller()
@SessionAttributes('visits')
class VisitController {
  @ModelAttribute('visits')
  visits() {
    return [];
  }

  @GetMapping('/visit', Model)
  visit(model) {
    model.getAttribute('visits').push('visit');
    return 'order';
  }
}

const root = folderWith({ 'views/order.eta': '<%~ JSON.stringify(it.order ?? null) %>' });

async function start(path = '/order/start') {
  const client = clientOf(await startSessionApp(undefined, { web: [OrderController, VisitController], root }));
  await client.request(path);
  return client;
}

test('only the named model attributes go into the session, and they come back into the model', async () => {
  const client = await start();
  assert.equal(await client.read((session) => session.getAttributeNames()), ['order']);
  assert.is(await client.text('/order/show'), '{"item":"tea"}');
});

test('an attribute of a returned ModelAndView is kept too', async () => {
  const client = await start('/order/copy');
  assert.equal(await client.get('order'), { item: 'milk' });
});

test('a form over several pages binds each step over the last, until it is complete', async () => {
  const client = await start();
  await client.set('user', 'ada');
  assert.is((await client.post('/order/address', { city: 'Oslo' })).headers.get('location'), '/order/show');
  const finished = await client.post('/order/finish', { count: '2' });
  assert.equal(await finished.json(), { item: 'tea', city: 'Oslo', count: 2 });
  assert.equal(await client.read((session) => session.getAttributeNames()), ['user']);
});

test('a refused step keeps what the earlier steps gave', async () => {
  const client = await start();
  assert.is((await client.post('/order/address', { city: 'X' })).status, 422);
  assert.is((await client.post('/order/finish', { count: 'many' })).status, 400);
  assert.is((await client.get('order')).item, 'tea');
});

test('a step after the session has expired is a 400 that says so', () =>
  withClock(async (advance) => {
    const client = await start();
    advance(31 * 60);
    const response = await client.post('/order/address', { city: 'Oslo' });
    assert.is(response.status, 400);
    assert.match((await response.json()).detail, /session has expired/);
  }));

test('a model attribute method makes the first value only', async () => {
  const client = await start('/visit');
  await client.request('/visit');
  assert.equal(await client.get('visits'), ['visit', 'visit']);
});

test('another controller does not get the attribute in its model', async () => {
  assert.is(await (await start()).text('/visit'), 'null');
});

test('a handler that has nothing to keep starts no session', async () => {
  assert.is((await start('/order/show')).cookies.size, 0);
});

test('the attributes do not carry over a logout into a new session', async () => {
  const client = await start();
  await client.post('/order/logout');
  assert.is(client.cookies.size, 0);
});

test.run();
