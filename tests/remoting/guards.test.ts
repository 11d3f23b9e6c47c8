import { GetMapping, inject, ResponseSchema, RestController, Service, webSocket } from 'hono-webmvc';
import { createClient } from 'hono-webmvc/client';
import { remote } from 'hono-webmvc/remoting';
import { Secured } from 'hono-webmvc/security';
import { Transactional } from 'hono-webmvc/transaction';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { ADA, BOB, securedApp } from '../security/secured-app.js';
import { withServer } from '../support/app.js';
import { openSocket } from '../support/sockets.js';
import { Ledger } from '../transactions/ledger.js';
import { failureOf, itemsOf } from './support.js';

@Service()
class Books {
  readonly #ledger = inject(Ledger);

  @Secured('ADMIN')
  @Transactional()
  async enter(entry: string) {
    this.#ledger.write(entry);
    if (entry === 'wrong') throw new Error('Sample failure');
  }

  @Secured('ADMIN')
  async *audit() {
    yield 'first';
    await this.enter('audited');
    yield 'second';
  }
}

@RestController()
class BookController {
  readonly #books = inject(Books);

  @GetMapping('/audit')
  audit() {
    return this.#books.audit();
  }

  @GetMapping('/checked-audit')
  @ResponseSchema(z.string())
  checkedAudit() {
    return this.#books.audit();
  }

  @GetMapping(['/socket', '/admin/socket'])
  socket() {
    return webSocket({
      onMessage: ({ data }, socket) => this.#books.enter(String(data)).then(() => socket.send('entered')),
    });
  }
}

async function startBooks(delay = 0) {
  const rules = (http) => {
    http.authorize('/admin/**').hasRole('ADMIN');
    http.authorize('/**').permitAll();
    http.authenticateWith(async (request) => {
      await new Promise((resolve) => setTimeout(resolve, delay));
      return [ADA, BOB].find(({ name }) => name === request.getHeader('x-user'));
    });
  };
  const web = [remote('/books', Books, { enter: [z.string()], audit: [] }), BookController];
  const app = securedApp(rules, { rootConfig: [Ledger, Books], web });
  await app.start();
  const fetch = (url, init) => app.request(url, init);
  return {
    app,
    ledger: app.getBean(Ledger),
    as: (name) => createClient('/books', { fetch, headers: { 'x-user': name } }),
  };
}

test('@Secured and @Transactional hold for a call', async () => {
  const { as, ledger } = await startBooks();
  const failures = [as('').enter('a'), as('bob').enter('b'), as('ada').enter('wrong')].map(failureOf);
  assert.equal(
    (await Promise.all(failures)).map(({ status }) => status),
    [401, 403, 500],
  );
  await as('ada').enter('right');
  assert.equal([ledger.client, ledger.events], [['right'], ['begin', 'rollback', 'begin', 'commit']]);
});

test("a guarded generator's refusal is the status, also from a handler, and its later calls know the principal", async () => {
  const { app, as, ledger } = await startBooks();
  for (const [name, status] of Object.entries({ nobody: 401, bob: 403, ada: 200 })) {
    const headers = { 'x-user': name, 'content-type': 'application/json' };
    for (const [path, init] of [['/books/audit', { method: 'POST', body: '[]' }], ['/audit'], ['/checked-audit']]) {
      const response = await app.request(path, { headers, ...init });
      await response.text();
      assert.is(response.status, status, `${path} for ${name}`);
    }
  }
  assert.equal(await itemsOf(as('ada').audit()), ['first', 'second']);
  assert.equal([ledger.client.length, app.log.errors], [4, []]);
});

test('a guard that takes longer than a stream waits for its first item still decides the status', async () => {
  const { app } = await startBooks(1100);
  const init = { method: 'POST', body: '[]', headers: { 'content-type': 'application/json' } };
  assert.is((await app.fetch(new Request('http://localhost/books/audit', init))).status, 401);
});

test("the rules cover a handshake, and a socket's listeners act as its principal", async () => {
  const { app, ledger } = await startBooks();
  await withServer(app, async (url) => {
    const open = (path, name) => openSocket(url + path, { headers: { 'x-user': name } });
    assert.equal([(await open('/admin/socket', '')).status, (await open('/admin/socket', 'bob')).status], [401, 403]);
    const [ada, bob] = [await open('/admin/socket', 'ada'), await open('/socket', 'bob')];
    ada.socket.send('by ada');
    bob.socket.send('by bob');
    assert.equal([await ada.next(), (await bob.closed)[0], ledger.client], ['entered', 1008, ['by ada']]);
  });
  assert.equal(app.log.errors, []);
});

test.run();
