import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { here, send } from './harness.mjs';

const authorization = 'Bearer bench';
const user = { name: 'Sample Person', email: 'sample@example.org', age: 36 };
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
};

export async function checkAnswers(port) {
  for (const { request, check, refusals = [] } of Object.values(WORKLOADS)) {
    check(await send(port, request));
    for (const [change, status] of refusals) assert.equal((await send(port, { ...request, ...change })).status, status);
  }
  assert.equal((await send(port, { path: '/area19/thing9/1' })).status, 200);
}

/** Requests a second, with wrk on the second core. */
export async function rateOf(port, work, seconds) {
  const { method = 'GET', path, headers = {}, body } = WORKLOADS[work].request;
  const script = here(`.build/${work}.lua`);
  writeFileSync(script, `wrk.method = "${method}"\n${body ? `wrk.body = [[${body}]]\n` : ''}`);
  const headerFlags = Object.entries(headers).flatMap(([name, value]) => ['-H', `${name}: ${value}`]);
  const wrk = ['wrk', '-t1', '-c50', `-d${seconds}s`, '-s', script, ...headerFlags, `http://127.0.0.1:${port}${path}`];
  const { stdout } = await promisify(execFile)('taskset', ['-c', '1', ...wrk]);
  assert.doesNotMatch(stdout, /Non-2xx|Socket errors/);
  return Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)[1]);
}
