import { GetMapping, inject, PostConstruct, pathVariable, RestController, Scope } from 'hono-webmvc';
import { Transactional } from 'hono-webmvc/transaction';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp, startupErrorOf } from '../support/app.js';
import { failureOf, Ledger } from './ledger.js';

class Archive extends Ledger {}
class Plain {}

function serviceWith(options?) {
  class Bank {
    @Transactional(options)
    async transfer() {}
  }
  return Bank;
}

test('a call through this joins, requiresNew does not, and both work during the start', async () => {
  class Bank {
    readonly #db = inject(Ledger);
    @PostConstruct()
    open() {
      return this.audit('opened');
    }
    @Transactional()
    async transfer() {
      await this.withdraw();
      await this.audit('tried');
      throw new Error('no such account');
    }
    @Transactional()
    async withdraw() {
      this.#db.write('withdrawn');
    }
    @Transactional({ propagation: 'requiresNew' })
    async audit(text) {
      this.#db.write(text);
    }
  }
  const app = await startApp({ rootConfig: [Bank, Ledger] });
  assert.is((await failureOf(app.getBean(Bank).transfer())).message, 'no such account');
  assert.equal(app.getBean(Ledger).client, ['opened', 'tried']);
});

test("on a controller, it covers each handler, with the root context's manager", async () => {
  @RestController()
  @Transactional()
  class Entries {
    readonly #db = inject(Ledger);
    @GetMapping('/{name}', pathVariable('name'))
    add(name) {
      this.#db.write(name);
      if (name === 'bad') throw new Error('refused');
      return name;
    }
  }
  const app = await startApp({ rootConfig: [Ledger], web: [Entries] });
  const responses = await Promise.all(['/a', '/bad', '/c'].map((path) => app.request(path)));
  assert.equal(
    responses.map(({ status }) => status),
    [200, 500, 200],
  );
  assert.equal(app.getBean(Ledger).client, ['a', 'c']);
  assert.equal(app.log.warnings, []);
});

test('manager chooses among several', async () => {
  const Bank = serviceWith({ manager: Archive });
  const app = await startApp({ rootConfig: [Ledger, Archive, Bank] });
  await app.getBean(Bank).transfer();
  assert.equal([app.getBean(Ledger).events, app.getBean(Archive).events], [[], ['begin', 'commit']]);
});

test('a manager that is listed in both contexts gets a warning', async () => {
  const app = await startApp({ rootConfig: [Ledger], web: [Ledger, serviceWith()] });
  assert.match(app.log.warnings.join(), "outside the dispatcher's transactions");
});

@Scope('prototype')
class EachTime extends Ledger {}

@Transactional()
class Streaming {
  async *rows() {}
}

class Synchronous {
  @Transactional()
  count() {
    return Promise.resolve(1);
  }
}

const MISTAKES = {
  'no manager': [[serviceWith()], /MVC_MISSING_BEAN.*Bank\.transfer needs a TransactionManager/],
  'several managers': [[serviceWith(), Ledger, Archive], /MVC_AMBIGUOUS_BEAN.*Ledger, Archive.*manager: Ledger/],
  'a chosen manager that is no bean': [[serviceWith({ manager: Archive }), Ledger], /MVC_MISSING_BEAN.*Archive/],
  'a chosen bean that is no manager': [[serviceWith({ manager: Plain }), Plain], /MISUSE.*no manager/],
  'a prototype manager': [[serviceWith(), EachTime], /MVC_SCOPE_MISMATCH.*EachTime/],
  'an unknown propagation': [[serviceWith({ propagation: 'nested' }), Ledger], /MISUSE.*"nested"/],
  'an option that we lack': [[serviceWith({ readOnly: true }), Ledger], /MISUSE.*"readOnly"/],
  'a name in place of options': [[serviceWith('ledger'), Ledger], /MISUSE.*manager: Db/],
  'a generator': [[Streaming, Ledger], /MISUSE.*Streaming\.rows.*generator/],
  'a method that is not async': [[Synchronous, Ledger], /MISUSE.*Make it async/],
};

for (const [name, [rootConfig, message]] of Object.entries(MISTAKES)) {
  test(`${name} fails the start`, async () => assert.match((await startupErrorOf({ rootConfig })).message, message));
}

test.run();
