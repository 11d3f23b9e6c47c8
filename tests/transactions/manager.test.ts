import { AsyncResource } from 'node:async_hooks';
import { setImmediate as tick } from 'node:timers/promises';
import { UnexpectedRollbackException } from 'hono-webmvc/transaction';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp } from '../support/app.js';
import { failureOf, Ledger } from './ledger.js';

const OWN = { propagation: 'requiresNew' };
const fail = () => Promise.reject(new Error('no funds'));

function gate() {
  let open: () => void;
  const opened = new Promise((resolve) => (open = resolve));
  return { opened, open };
}

test('current is the transaction inside run, and the client outside', async () => {
  const db = new Ledger();
  const result = await db.run(async (transaction) => {
    await tick();
    assert.is(db.current, transaction);
    db.write('a');
    assert.equal(db.client, []);
    return 7;
  });
  assert.is(result, 7);
  assert.is(db.current, db.client);
  assert.equal(db.client, ['a']);
});

test('any throw rolls back and reaches the caller as it is, from an inner call too', async () => {
  for (const thrown of [new Error('x'), 'text', undefined]) {
    const db = new Ledger();
    const inner = () => {
      db.write('a');
      throw thrown;
    };
    assert.is(await failureOf(db.run(() => db.run(inner))), thrown);
    assert.equal([db.client, db.events], [[], ['begin', 'rollback']]);
  }
});

test('a caught failure of an inner call still rolls back, and the error says why', async () => {
  const db = new Ledger();
  const error = await failureOf(
    db.run(async () => {
      await db.run(fail).catch(() => db.write('carried on'));
    }),
  );
  assert.instance(error, UnexpectedRollbackException);
  assert.match(error.message, /rolled back.*no funds.*requiresNew/);
  assert.is(error.cause.message, 'no funds');
  assert.equal(db.client, []);
});

test('requiresNew commits and fails apart from the outer transaction', async () => {
  const db = new Ledger();
  await failureOf(db.run(() => db.run(() => db.write('audit'), OWN).then(fail)));
  await db.run(() => db.run(fail, OWN).catch(() => db.write('outer')));
  assert.equal(db.client, ['audit', 'outer']);
});

test('parallel work never shares a transaction', async () => {
  const db = new Ledger();
  const work = async (name) => {
    db.write(name);
    await tick();
    if (name === 'b') await fail();
    assert.equal(db.current, [name]);
  };
  await Promise.allSettled(['a', 'b', 'c'].map((name) => db.run(() => work(name))));
  assert.equal(db.client, ['a', 'c']);
});

test("two managers keep their transactions apart, even if a pool calls back in another request's context", async () => {
  const first = new Ledger();
  const foreign = await first.run(() => new AsyncResource('pool'));
  class Pooled extends Ledger {
    begin = (work) => foreign.runInAsyncScope(() => super.begin(work));
  }
  const second = new Pooled();
  await first.run((outer) =>
    second.run((inner) => {
      assert.is(first.current, outer);
      assert.is(second.current, inner);
    }),
  );
});

test('work that outlives its transaction can neither use nor join it, but can begin its own', async () => {
  for (const end of [() => {}, fail]) {
    const db = new Ledger();
    const { opened, open } = gate();
    let late: Promise<unknown>[];
    const start = () => {
      const uses = [() => db.current, () => db.run(() => {}), () => db.run(() => db.write('own'), OWN)];
      late = uses.map((use) => opened.then(use));
      return end();
    };
    await db.run(start).catch(() => {});
    open();
    const [used, joined] = await Promise.allSettled(late);
    for (const { reason } of [used, joined]) assert.match(reason.message, 'has ended');
    assert.equal(db.client, ['own']);
  }
});

test('afterCommit tasks run in order, outside the transaction, and are awaited', async () => {
  const db = new Ledger();
  await db.run(async () => {
    await db.run(() => db.afterCommit(() => tick().then(() => db.events.push(db.current === db.client))));
    db.afterCommit(() => db.run(() => db.write('later')));
  });
  assert.equal(db.events, ['begin', 'commit', true, 'begin', 'commit']);
});

test('afterCommit runs at once outside a transaction, and never after a rollback or a failed commit', async () => {
  const ran = [];
  const db = new Ledger();
  db.afterCommit(() => ran.push('at once'));
  assert.equal(ran, ['at once']);
  await failureOf(db.run(() => db.afterCommit(() => ran.push('rolled back')).then(fail)));
  db.begin = (work) => work([]).then(fail);
  await failureOf(db.run(() => db.afterCommit(() => ran.push('not committed'))));
  assert.equal(ran, ['at once']);
});

test('a task that is added late follows the outcome of its transaction', async () => {
  const db = new Ledger();
  const { opened, open } = gate();
  const late = [];
  const leave = (name) => late.push(opened.then(() => db.afterCommit(() => db.write(name))));
  await db.run(() => leave('committed'));
  await failureOf(db.run(() => leave('rolled back') && fail()));
  open();
  await Promise.all(late);
  assert.equal(db.client, ['committed']);
});

test("a task's failure is logged, and the next task runs", async () => {
  const app = await startApp({ rootConfig: [Ledger] });
  const db = app.getBean(Ledger);
  await db.run(() => {
    db.afterCommit(fail);
    db.afterCommit(() => db.write('next'));
  });
  await db.afterCommit(fail);
  assert.equal(db.client, ['next']);
  const logged = app.log.errors.map(({ error, message }) => `${message}: ${error.message}`);
  assert.equal(logged, Array(2).fill('An afterCommit task of Ledger failed: no funds'));
});

test('a begin that tries again starts afresh', async () => {
  class Retrying extends Ledger {
    begin = (work) => super.begin(work).catch(() => super.begin(work));
  }
  const db = new Retrying();
  let attempts = 0;
  await db.run(async () => {
    const attempt = ++attempts;
    db.afterCommit(() => db.write(`task ${attempt}`));
    if (attempt === 1) await db.run(fail);
  });
  assert.equal(db.client, ['task 2']);
});

test('a begin that swallows the error, or does not wait for the work, is no success', async () => {
  const db = new Ledger();
  db.begin = (work) => work([]).catch(() => {});
  assert.is((await failureOf(db.run(fail))).message, 'no funds');
  for (const begin of [async (work) => void work([]), async () => {}]) {
    db.begin = begin;
    assert.match((await failureOf(db.run(() => tick()))).message, 'Await the work');
  }
});

test('an unknown option is refused', async () => {
  assert.match((await failureOf(new Ledger().run(() => {}, { propagation: 'nested' }))).message, '"nested"');
});

test.run();
