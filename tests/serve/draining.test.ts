import { Agent, get as httpGet } from 'node:http';
import { text } from 'node:stream/consumers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { eventually } from '../support/waiting.js';
import { get, NEVER, postHead, rawClient, refusing, runningProgram, startProgram } from './clients.js';

const patient = { options: { shutdownTimeout: NEVER } };
const hasty = { options: { shutdownTimeout: 300 } };

/** Asks again and again on one kept-alive connection, until something fails. Gives that failure's code. */
async function keepAsking(url, answers) {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  const ask = () => new Promise((resolve, reject) => httpGet(`${url}/query`, { agent }, resolve).on('error', reject));
  try {
    for (;;) answers.push(await text(await ask()));
  } catch (error) {
    return error.code;
  }
}

for (const signal of ['SIGTERM', 'SIGINT']) {
  test(`on ${signal} busy keep-alive clients lose nothing, beans close last, and the exit code is 0`, async () => {
    const program = await runningProgram(patient);
    const answers = Array.from({ length: 16 }, () => []);
    const clients = Promise.all(answers.map((own) => keepAsking(program.url, own)));
    await eventually(() => answers.every((own) => own.length >= 10));
    program.child.kill(signal);
    assert.equal([...new Set(await clients)], ['ECONNREFUSED']);
    assert.is(await program.ended(), 0);
    assert.ok(answers.flat().every((answer) => /^row \d+$/.test(answer)));
    assert.match(program.stdout, `database closed after ${answers.flat().length} queries`);
    assert.is(program.stderr, '');
  });
}

for (const [kind, mounted] of Object.entries({ 'an app': false, 'an app mounted in a parent': true })) {
  test(`${kind} finishes a request in progress, tells its client to leave, and then closes its beans`, async () => {
    const program = await runningProgram({ ...patient, mounted });
    const client = await rawClient(program.url, get('/held'));
    await program.printed('holding');
    program.child.kill('SIGTERM');
    await refusing(program.url);
    program.proceed();
    await client.closed();
    assert.match(client.received, /^HTTP\/1.1 200 .*connection: close.*row 1$/is);
    assert.is(await program.ended(), 0);
    assert.match(program.stdout, 'database closed after 1 queries');
  });

  test(`${kind} ends an open event stream cleanly by the deadline, before its beans close`, async () => {
    const program = await runningProgram({ ...hasty, mounted });
    const response = await fetch(`${program.url}/events`);
    program.child.kill('SIGTERM');
    assert.is(await response.text(), 'data: hello\n\n');
    assert.is(await program.ended(), 0);
    assert.match(program.stdout, /events ended at row 1\ndatabase closed/);
    assert.is(program.stderr, '');
  });
}

test('an event stream that has an end of its own is given time to reach it', async () => {
  const program = await runningProgram(patient);
  const response = await fetch(`${program.url}/answer`);
  const idle = await rawClient(program.url, get('/query'));
  await idle.receives('row 1');
  program.child.kill('SIGTERM');
  await idle.closed();
  program.proceed();
  assert.is(await response.text(), 'data: first\n\ndata: last\n\n');
  assert.is(await program.ended(), 0);
});

test('an event stream ends cleanly even when closing does not wait at all', async () => {
  const program = await runningProgram({ options: { shutdownTimeout: 0 } });
  const response = await fetch(`${program.url}/events`);
  program.child.kill('SIGTERM');
  assert.is(await response.text(), 'data: hello\n\n');
  assert.is(await program.ended(), 0);
});

test('a request whose headers or body are still on their way is answered', async () => {
  const program = await runningProgram(patient);
  const request = `${postHead('/echo', 6)}sample`;
  const cuts = [10, request.length - 3];
  const clients = await Promise.all(cuts.map((cut) => rawClient(program.url, request.slice(0, cut))));
  await fetch(`${program.url}/query`);
  const idle = await rawClient(program.url, get('/query'));
  await idle.receives('row 2');
  program.child.kill('SIGTERM');
  await idle.closed();
  for (const [index, client] of clients.entries()) {
    client.socket.write(request.slice(cuts[index]));
    await client.closed();
    assert.match(client.received, /^HTTP\/1.1 200 .*sample$/s);
  }
  assert.is(await program.ended(), 0);
});

test('a connection that never sent anything does not hold the process', async () => {
  const program = await runningProgram({ options: { shutdownTimeout: NEVER, headersTimeout: 0, requestTimeout: 0 } });
  await rawClient(program.url);
  await fetch(`${program.url}/query`);
  program.child.kill('SIGTERM');
  assert.is(await program.ended(), 0);
});

test('a task that outlives its response finishes before the beans close', async () => {
  const program = await runningProgram(patient);
  assert.is(await (await fetch(`${program.url}/task`)).text(), 'accepted');
  program.child.kill('SIGTERM');
  await refusing(program.url);
  program.proceed();
  assert.is(await program.ended(), 0);
  assert.match(program.stdout, 'database closed after 1 queries');
});

test('a handler that never returns is cut at the deadline, with a warning, and the beans still close', async () => {
  const program = await runningProgram(hasty);
  const client = await rawClient(program.url, get('/held'));
  await program.printed('holding');
  program.child.kill('SIGTERM');
  assert.is(await program.ended(), 0);
  await client.closed();
  assert.is(client.received, '');
  assert.match(program.stderr, /Closing with 1 request/);
  assert.match(program.stdout, 'database closed');
});

test('a download that is cut at the deadline does not look complete', async () => {
  const program = await runningProgram(hasty);
  const response = await fetch(`${program.url}/endless`);
  program.child.kill('SIGTERM');
  assert.is(await program.ended(), 0);
  assert.instance(await response.arrayBuffer().catch((error) => error), Error);
  assert.match(program.stdout, 'database closed');
});

test('a second signal, some time after the first, ends the process at once with code 1', async () => {
  const program = await runningProgram(patient);
  await rawClient(program.url, get('/held'));
  await program.printed('holding');
  await eventually(() => !program.child.kill('SIGINT'));
  assert.is(await program.ended(), 1);
});

test('a bean that fails to close is logged, and the others still close', async () => {
  const program = await runningProgram({ failure: 'close' });
  program.child.kill('SIGTERM');
  assert.is(await program.ended(), 0);
  assert.match(program.stderr, 'The sample mail server hung up');
  assert.match(program.stdout, 'database closed');
});

test('one signal closes every server of the process', async () => {
  const program = startProgram({ servers: 2 });
  await eventually(() => program.stdout.match(/Listening/g).length === 2);
  program.child.kill('SIGTERM');
  assert.is(await program.ended(), 0);
  assert.is(program.stdout.match(/database closed/g).length, 2);
});

test('with handleSignals off, a signal has its usual effect', async () => {
  const program = await runningProgram({ options: { handleSignals: false } });
  program.child.kill('SIGTERM');
  assert.is(await program.ended(), 'SIGTERM');
});

test('after close(), even when called twice, the process ends by itself', async () => {
  const program = await runningProgram({ ...hasty, closesOnCommand: true });
  await (await rawClient(program.url, get('/query'))).receives('row 1');
  await (await rawClient(program.url, get('/events'))).receives('hello');
  await rawClient(program.url);
  program.proceed();
  assert.is(await program.ended(), 0);
  assert.match(program.stdout, /\nevents ended at row 2\ndatabase closed after 2 queries\nserver closed\n$/);
});

test.run();
