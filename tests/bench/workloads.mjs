import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { here, SHEET, send } from './harness.mjs';

const authorization = 'Bearer bench';
const user = { name: 'Sample Person', email: 'sample@example.org', age: 36 };
const BROWSER = {
  accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,*/*;q=0.8',
  'accept-language': 'en-US,en;q=0.9',
};
const isJson = (expected) => (answer) => assert.deepEqual([answer.status, JSON.parse(answer.text)], [200, expected]);

/** Each has a request, a check of its answer, and changes to the request with the status that they must be refused with. */
export const WORKLOADS = {
  json: { request: { path: '/json' }, check: isJson({ message: 'Hello, world', version: 1 }) },
  param: {
    request: { path: '/api/users/42?active=true', headers: { authorization } },
    check: isJson({ id: 42, active: true, tenant: 'main' }),
    refusals: [
      [{ path: '/api/users/x?active=true' }, 400],
      [{ headers: {} }, 401],
    ],
  },
  post: {
    request: {
      method: 'POST',
      path: '/api/users',
      headers: { authorization, 'content-type': 'application/json' },
      body: JSON.stringify(user),
    },
    check: isJson({ id: 7, ...user }),
    refusals: [
      [{ body: '{"name":""}' }, 400],
      [{ headers: { 'content-type': 'application/json' } }, 401],
    ],
  },
  page: {
    request: { path: '/page' },
    check({ status, text }) {
      assert.equal(status, 200);
      assert.equal(text.split('&lt;b&gt;&quot;Fish&quot; &amp; &#39;chips&#39;&lt;/b&gt;</td></tr>').length, 13);
    },
  },
  form: {
    request: {
      method: 'POST',
      path: '/form',
      headers: { 'content-type': 'application/x-www-form-urlencoded' },
      body: String(new URLSearchParams(user)),
    },
    check: ({ status, headers }) => assert.deepEqual([status, headers.location], [302, '/done/36']),
    refusals: [[{ body: 'name=x&email=no&age=1' }, 400]],
  },
  site: {
    request: { path: '/site', headers: BROWSER },
    isSignedIn: true,
    check({ status, headers, text }) {
      assert.deepEqual([status, headers['x-frame-options']], [200, 'SAMEORIGIN']);
      assert.match(text, /<header>Sample Person<\/header>.*<a href="\/rows\/12">Open row 12<\/a>/s);
      assert.equal(text.split('&lt;b&gt;&quot;Fish&quot;').length, 13);
    },
    refusals: [[{ headers: {} }, 401]],
  },
  asset: {
    request: { path: '/assets/site.css' },
    check: ({ status, headers, text }) =>
      assert.deepEqual([status, headers['content-type'].split(';')[0], text], [200, 'text/css', SHEET]),
  },
};

function requestFor({ request, isSignedIn }, { cookie }) {
  return isSignedIn ? { ...request, headers: { ...request.headers, cookie } } : request;
}

/** For the server whose /login is a real form. */
const LOGIN_FORM = { ...WORKLOADS.form.request, path: '/login', body: 'username=sample&password=secret' };

/** Signs a visitor in, whose cookie the server object then keeps, and checks the answers and the refusals. */
export async function checkAnswers(server, works) {
  const { port } = server;
  const cookieFrom = async (login) => (await send(port, login)).headers['set-cookie']?.[0].split(';')[0];
  server.cookie = (await cookieFrom({ path: '/login' })) ?? (await cookieFrom(LOGIN_FORM));
  for (const workload of works.map((work) => WORKLOADS[work])) {
    const request = requestFor(workload, server);
    workload.check(await send(port, request));
    for (const [change, status] of workload.refusals ?? [])
      assert.equal((await send(port, { ...request, ...change })).status, status);
  }
  assert.equal((await send(port, { path: '/area19/thing9/1' })).status, 200);
}

const MAX_WARM_UP_SECONDS = 7;

/** Runs wrk on the second core, and gives the number of requests that were answered. */
async function load(server, work, seconds) {
  const { method = 'GET', path, headers = {}, body } = requestFor(WORKLOADS[work], server);
  const script = here(`.build/${work}-${server.port}.lua`);
  writeFileSync(script, `wrk.method = "${method}"\n${body ? `wrk.body = [[${body}]]\n` : ''}`);
  const headerFlags = Object.entries(headers).flatMap(([name, value]) => ['-H', `${name}: ${value}`]);
  const url = `http://127.0.0.1:${server.port}${path}`;
  const wrk = ['wrk', '-t1', '-c50', `-d${seconds}s`, '--timeout', '30s', '-s', script, ...headerFlags, url];
  const { stdout } = await promisify(execFile)('taskset', ['-c', '1', ...wrk]);
  rmSync(script);
  assert.doesNotMatch(stdout, /Non-2xx|Socket errors/);
  return Number(/(\d+) requests in/.exec(stdout)[1]);
}

/**
 * By a count and not by time, since V8 optimizes a function once it has run often enough. No server waits for the
 * others, since an idle one collects its garbage and throws optimized code away.
 */
export async function warmUp(servers, work, requests) {
  const counts = servers.map(() => 0);
  for (let tries = 0; Math.min(...counts) < requests && tries < MAX_WARM_UP_SECONDS; tries++) {
    const answered = await Promise.all(servers.map((server) => load(server, work, 1)));
    for (const [index, count] of answered.entries()) counts[index] += count;
  }
}

/** Requests for each second of the server's own CPU time. */
export async function rateOf(server, work, seconds) {
  const before = server.cpuTime();
  const count = await load(server, work, seconds);
  return count / (server.cpuTime() - before);
}
