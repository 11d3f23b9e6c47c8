import {
  currentRequest,
  GetMapping,
  inject,
  PostMapping,
  pathVariable,
  RestController,
  requestBody,
  Service,
  webSocket,
} from 'hono-webmvc';
import { remote } from 'hono-webmvc/remoting';
import { AccessDeniedException, PreAuthorize, runAs, Secured } from 'hono-webmvc/security';
import { MockMvc } from 'hono-webmvc/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { withServer } from '../support/app.js';
import { openSocket } from '../support/sockets.js';
import { ADA, BOB, basic, HTML, securedApp, signedIn, signIn } from './secured-app.js';

const open = (http) => http.authorize('/**').permitAll().formLogin();
const statusFor = async (app, principal, path) => (await new MockMvc(app, { principal }).get(path)).status;
const statuses = (app, path) => Promise.all([undefined, BOB, ADA].map((user) => statusFor(app, user, path)));
const refusalOf = (work) =>
  work.then(
    () => assert.unreachable('It was admitted'),
    (error) => error,
  );

@Service()
class Payroll {
  @Secured('HR', 'ADMIN')
  async total() {
    return 100;
  }

  @PreAuthorize(async (principal, name) => principal?.name === name)
  async slipOf(name) {
    return `The slip of ${name}`;
  }

  async viaThis() {
    await new Promise(setImmediate);
    return this.total();
  }

  @Secured('ADMIN')
  async *totals() {
    for (let month = 0; month < 2; month++) yield await this.viaThis();
  }
}

@RestController()
class PayrollController {
  readonly #payroll = inject(Payroll);

  @GetMapping('/total')
  total() {
    return this.#payroll.viaThis();
  }

  @GetMapping('/slips/{name}', pathVariable('name'))
  slip(name) {
    return this.#payroll.slipOf(name);
  }

  @GetMapping('/elevated')
  elevated() {
    return runAs(ADA, () => this.#payroll.total());
  }

  @GetMapping('/totals')
  totals() {
    const totals = this.#payroll.totals();
    const pull = async (stream) => {
      const { done, value } = await totals.next();
      return done ? stream.close() : stream.enqueue(new TextEncoder().encode(`${value};`));
    };
    return new ReadableStream({ pull }, { highWaterMark: 0 });
  }
}

const payrollApp = () => securedApp(open, { rootConfig: [Payroll], web: [PayrollController] });

test('@Secured on a handler refuses before the arguments are read, and @PreAuthorize sees them', async () => {
  @RestController()
  @Secured('ADMIN')
  class Notes {
    @PostMapping('/notes', requestBody(z.object({ text: z.string() })))
    add() {
      return 'added';
    }

    @GetMapping('/notes/{id}', pathVariable('id', z.int()))
    @Secured('USER', 'ADMIN')
    @PreAuthorize((principal, id) => id === 1 || principal.name === 'ada')
    async show() {
      return { isTracked: currentRequest() !== undefined };
    }
  }
  const app = securedApp(open, { web: [Notes] });
  const post = async (principal) => (await new MockMvc(app, { principal }).post('/notes', { json: {} })).status;
  assert.equal([await post(undefined), await post(BOB), await post(ADA)], [401, 403, 400]);
  assert.equal(await statuses(app, '/notes/1'), [401, 200, 200]);
  assert.equal(await statuses(app, '/notes/2'), [401, 403, 200]);
  // Handlers alone need no AsyncLocalStorage.
  assert.equal((await new MockMvc(app, { principal: ADA }).get('/notes/1')).json(), { isTracked: false });
});

test('a handler that its own class calls is guarded there too, for the same principal', async () => {
  @RestController()
  class Reports {
    @GetMapping('/report')
    @Secured('ADMIN')
    async report() {
      return 'figures';
    }

    @GetMapping('/summary')
    summary() {
      return this.report();
    }
  }
  assert.equal(await statuses(securedApp(open, { web: [Reports] }), '/summary'), [401, 403, 200]);
});

test("a service's methods are guarded for each of many parallel requests, through this and in a stream", async () => {
  const app = payrollApp();
  for (const found of await Promise.all(Array.from({ length: 10 }, () => statuses(app, '/total'))))
    assert.equal(found, [401, 403, 200]);
  assert.equal(await statuses(app, '/slips/bob'), [401, 200, 403]);
  assert.is((await (await signedIn(app)).get('/totals')).text, '100;100;');
});

test("a service's refusal of a browser leads to the login, and back", async () => {
  const mvc = new MockMvc(payrollApp());
  assert.is((await mvc.get('/total', HTML)).redirectedUrl, '/login');
  assert.is((await signIn(mvc)).redirectedUrl, '/total');
});

test('outside a request they refuse, unless inside runAs, which does not outlast its work', async () => {
  const app = payrollApp();
  await app.start();
  const payroll = app.getBean(Payroll);
  assert.is(await runAs(ADA, () => payroll.viaThis()), 100);
  assert.is(await runAs(ADA, () => runAs(BOB, () => payroll.slipOf('bob'))), 'The slip of bob');
  assert.instance(await refusalOf(runAs(BOB, () => payroll.total())), AccessDeniedException);
  assert.match((await refusalOf(payroll.total())).message, /Payroll.total has @Secured, .* Call it inside runAs/);
  assert.instance(await refusalOf(payroll.slipOf(undefined)), AccessDeniedException);
  assert.throws(() => runAs(undefined, () => {}), /no principal/);
});

test('runAs holds within a request, but lends nothing to a request that starts inside it', async () => {
  const app = payrollApp();
  assert.equal(await statuses(app, '/elevated'), [200, 200, 200]);
  assert.equal(await runAs(ADA, () => statuses(app, '/total')), [401, 403, 200]);
});

test("rules cover a WebSocket's handshake, and its messages reach guarded methods as whoever opened it", async () => {
  @RestController()
  class Live {
    @GetMapping('/live', Payroll)
    live(payroll) {
      const onMessage = async (_, socket) => socket.send(String(await payroll.total().catch(({ status }) => status)));
      return webSocket({ onMessage });
    }
  }
  const configure = (http) => http.authorize('/**').authenticated().httpBasic();
  await withServer(securedApp(configure, { rootConfig: [Payroll], web: [Live] }), async (url) => {
    assert.is((await openSocket(`${url}/live`)).status, 401);
    for (const [name, answer] of Object.entries({ ada: '100', bob: '403' })) {
      const { socket, next } = await openSocket(`${url}/live`, basic(name, 'secret'));
      socket.send('total?');
      assert.is(await next(), answer);
      socket.close();
    }
  });
});

test('a remote call of a guarded method, or of a guarded generator, is refused with its status', async () => {
  const app = securedApp(open, {
    rootConfig: [Payroll],
    web: [remote('/payroll', Payroll, { total: [], totals: [] })],
  });
  for (const path of ['/payroll/total', '/payroll/totals']) {
    const call = async (principal) => (await new MockMvc(app, { principal }).post(path, { json: [] })).status;
    assert.equal([await call(undefined), await call(BOB), await call(ADA)], [401, 403, 200], path);
  }
});

test('a user store that calls a guarded method gives a 503, and does not hang', async () => {
  const app = payrollApp();
  const mvc = await signedIn(app);
  app.store.find = () => app.getBean(Payroll).viaThis();
  assert.is((await mvc.get('/total')).status, 503);
});

test.run();
