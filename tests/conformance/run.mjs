#!/usr/bin/env node
// Replays recorded HTTP cases against a local server. The case format is described in CONTRIBUTING.md.
import { readFileSync } from 'node:fs';
import http from 'node:http';
import { isDeepStrictEqual, parseArgs } from 'node:util';

const USAGE = 'usage: node run.mjs <base-url> [cases.json ...] [--only prefix]';
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;
const TIMEOUT_MS = 5000;
const SET_HEADERS = /^(allow|vary|accept|cache-control|access-control-(allow|expose)-(methods|headers))$/;

function quit(message) {
  console.error(message);
  process.exit(2);
}

function send(base, { method, path, headers, body }) {
  return new Promise((resolve, reject) => {
    const options = { method, path, headers, agent: false, signal: AbortSignal.timeout(TIMEOUT_MS) };
    const request = http.request(base, options, (response) => {
      const chunks = [];
      response.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
      response.on('end', () =>
        resolve({ status: response.statusCode, headers: response.headers, body: Buffer.concat(chunks) }),
      );
    });
    request.on('error', reject).end(body);
  });
}

function prepare(step, jar, seenHeaders) {
  const fill = (text) =>
    text
      .replace(/\{\{header:(.+?)\}\}/g, (_, name) => seenHeaders[name] ?? '')
      .replace(/\{\{repeat:(.):(\d+)\}\}/g, (_, char, count) => char.repeat(count));
  const headers = { cookie: [...jar].map((pair) => pair.join('=')).join('; ') };
  for (const [name, value] of Object.entries(step.headers ?? {})) headers[name.toLowerCase()] = fill(value);
  if (!headers.cookie) delete headers.cookie;
  let body;
  if ('body' in step) body = Buffer.from(fill(step.body));
  if ('bodyBase64' in step) body = Buffer.from(step.bodyBase64, 'base64');
  if (body) headers['content-length'] = body.length;
  return { method: step.method, path: step.path, headers, body };
}

function storeCookies(jar, lines = []) {
  for (const line of lines) {
    const [, name, value] = /^([^=]*)=?([^;]*)/.exec(line);
    const maxAge = /;\s*max-age=(-?\d+)/i.exec(line)?.[1];
    const expired = maxAge ? maxAge <= 0 : Date.parse(/;\s*expires=([^;]+)/i.exec(line)?.[1]) <= Date.now();
    if (expired) jar.delete(name);
    else jar.set(name, value);
  }
}

// Reduces a header value to the part that is compared.
function essence(name, value, expected, requestUrl) {
  const parameter = (key) => new RegExp(`;\\s*${key}=(?:"([^"]*)"|([^;]*))`, 'i').exec(value)?.slice(1).join('');
  const kind = value.split(';')[0].trim().toLowerCase();
  if (SET_HEADERS.test(name)) {
    const items = (/allow$|methods$/.test(name) ? value : value.toLowerCase()).split(',');
    return [...new Set(items.map((item) => item.trim()))].sort();
  }
  if (name === 'content-type') return [kind, /charset=/i.test(expected) && parameter('charset')?.toLowerCase()];
  if (name === 'content-disposition') {
    const encoded = parameter('filename\\*');
    return [kind, encoded ? decodeURIComponent(encoded.replace(/^utf-8'.*?'/i, '')) : parameter('filename')];
  }
  return name === 'location' ? new URL(value, requestUrl).href : value;
}

function parseJson(text) {
  try {
    return JSON.parse(text);
  } catch {
    return { notJson: text };
  }
}

function differences(expect, response, requestUrl) {
  const found = [];
  const show = (value) => JSON.stringify(value)?.slice(0, 600) ?? '(absent)';
  const check = (what, expected, actual, ok = isDeepStrictEqual(expected, actual)) => {
    if (!ok) found.push(`${what}\n      expected ${show(expected)}\n      actual   ${show(actual)}`);
  };
  check('status', expect.status, response.status);
  for (const [name, expected] of Object.entries(expect.headers ?? {})) {
    const actual = response.headers[name]?.toString();
    const reduce = (value) => essence(name, value, expected, requestUrl);
    const ok = actual !== undefined && (expected === true || isDeepStrictEqual(reduce(expected), reduce(actual)));
    check(`header ${name}`, expected, actual, ok);
  }
  for (const name of expect.absentHeaders ?? []) check(`header ${name}`, undefined, response.headers[name]);
  const text = response.body.toString();
  if ('body' in expect) check('body', expect.body, text);
  if ('bodyBase64' in expect) check('body as base64', expect.bodyBase64, response.body.toString('base64'));
  if ('json' in expect) check('json', expect.json, parseJson(text));
  for (const piece of expect.bodyIncludes ?? []) check('body includes', piece, text, text.includes(piece));
  return found;
}

// Returns a description of the first failing step, or nothing when the case passes.
async function runCase(base, { steps }) {
  const jar = new Map();
  const seenHeaders = {};
  for (const [index, step] of steps.entries()) {
    let found;
    try {
      const response = await send(base, prepare(step, jar, seenHeaders));
      storeCookies(jar, response.headers['set-cookie']);
      Object.assign(seenHeaders, response.headers);
      found = differences(step.expect, response, base.origin + step.path);
    } catch (error) {
      found = [`error: ${error.message || error.code}`];
    }
    if (found.length) return [`  step ${index + 1}: ${step.method} ${step.path}`, ...found].join('\n    ');
  }
}

const {
  values,
  positionals: [url, ...files],
} = parseArgs({ options: { only: { type: 'string' } }, allowPositionals: true });
const base = URL.canParse(url ?? '') ? new URL(url) : quit(USAGE);
if (base.protocol !== 'http:' || !LOOPBACK.test(base.hostname))
  quit(`refusing ${url}: only http on a loopback address`);
const cases = (files.length ? files : [new URL('cases.json', import.meta.url)])
  .flatMap((file) => JSON.parse(readFileSync(file, 'utf8')))
  .filter(({ id }) => id.startsWith(values.only ?? ''));
if (!cases.length) quit('no cases selected');

const areas = {};
let failed = 0;
for (const testCase of cases) {
  const failure = await runCase(base, testCase);
  const [areaName] = testCase.id.split('/');
  areas[areaName] ??= { passed: 0, total: 0 };
  const area = areas[areaName];
  area.total++;
  if (failure) {
    failed++;
    console.log(`FAIL ${testCase.id}\n${failure}`);
  } else area.passed++;
}
for (const [name, { passed, total }] of Object.entries(areas)) console.log(`${name.padEnd(14)}${passed}/${total}`);
console.log(`${cases.length - failed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;
