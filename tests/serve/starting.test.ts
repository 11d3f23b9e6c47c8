import { serve } from 'hono-webmvc/node';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { appOf, withServer } from '../support/app.js';
import { freePort } from '../support/waiting.js';
import { runningProgram, startProgram } from './clients.js';

const withTakenPort = (use) => withServer(appOf(), (url) => use(new URL(url).port));

test('PORT is honoured, and the address is printed', async () => {
  const port = await freePort();
  const program = await runningProgram({}, { PORT: String(port) });
  const response = await fetch(`http://127.0.0.1:${port}/query`);
  assert.is(await response.text(), 'row 1');
  await program.stop();
  assert.is(program.stdout, `Listening on http://127.0.0.1:${port}/\n`);
});

test('the options outrank PORT and HOST', async () => {
  const program = await runningProgram({ options: { port: 0, hostname: '127.0.0.1' } }, { PORT: 'x', HOST: 'no host' });
  assert.is((await fetch(`${program.url}/query`)).status, 200);
  await program.stop();
});

test('a port in use gives one line and exit code 1, after the beans have closed', () =>
  withTakenPort(async (PORT) => {
    const program = startProgram({}, { PORT });
    assert.is(await program.ended(), 1);
    assert.match(program.stderr, new RegExp(`^MVC_CANNOT_LISTEN: Port ${PORT} on 127.0.0.1 is already in use.*\n$`));
    assert.is(program.stdout, 'database closed after 0 queries\n');
  }));

for (const PORT of ['http', '65536']) {
  test(`PORT=${PORT} gives one line and exit code 1, before any bean is made`, async () => {
    const program = startProgram({}, { PORT });
    assert.is(await program.ended(), 1);
    assert.match(program.stderr, new RegExp(`^MVC_CANNOT_LISTEN: "${PORT}" is not a port.*\n$`));
    assert.is(program.stdout, '');
  });
}

for (const [kind, mounted] of Object.entries({ 'an app': false, 'an app mounted in a parent': true })) {
  test(`a failed start of ${kind} names the bean and the cause, closes what it opened, and exits with 1`, async () => {
    const program = startProgram({ failure: 'start', mounted });
    assert.is(await program.ended(), 1);
    assert.match(program.stderr, /^MVC_BEAN_FAILED: .*Mailer.*The sample mail server is down/);
    assert.is(program.stderr.match(/MVC_BEAN_FAILED/g).length, 1);
    assert.is(program.stdout, 'database closed after 0 queries\n');
  });
}

test('a caller that catches the failure decides what is printed, and the process ends by itself', () =>
  withTakenPort(async (PORT) => {
    for (const [failure, code] of [
      [undefined, 'MVC_CANNOT_LISTEN'],
      ['start', 'MVC_BEAN_FAILED'],
    ]) {
      const program = startProgram({ catches: true, failure }, { PORT });
      assert.is(await program.ended(), 0);
      assert.match(program.stdout, `caught StartupError ${code}`);
      assert.is(program.stderr, '');
    }
  }));

test('an app whose port was taken can be served on another', () =>
  withTakenPort(async (port) => {
    const app = appOf();
    assert.is((await serve(app, { port: Number(port) }).catch((error) => error)).code, 'MVC_CANNOT_LISTEN');
    await withServer(app, async (url) => assert.is((await fetch(url)).status, 404));
  }));

for (const options of [
  { host: '127.0.0.1' },
  { shutdownTimeout: Number.NaN },
  { requestTimeout: -1 },
  { sendTimeout: '1s' },
]) {
  const [[name, value]] = Object.entries(options);
  test(`the option ${name}: ${value} is refused by name`, async () => {
    const error = await withServer(appOf(), async () => {}, options).catch((thrown) => thrown);
    assert.is(error?.name, 'StartupError');
    assert.match(error.message, name);
  });
}

test('Infinity is no limit', () => {
  const names = ['shutdownTimeout', 'headersTimeout', 'requestTimeout', 'sendTimeout'];
  const options = Object.fromEntries(names.map((name) => [name, Number.POSITIVE_INFINITY]));
  return withServer(appOf(), async (url) => assert.is((await fetch(url)).status, 404), options);
});

test.run();
