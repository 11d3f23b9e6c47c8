// One project, run by Tomcat's Jasper with JSTL, Spring and Tiles from Debian's packages, and as `webmvc import` writes it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { imported } from '../import/support.js';
import { folderWith, PROJECT } from '../support/files.js';
import { eventually } from '../support/waiting.js';

const FIXTURE = join(PROJECT, 'tests/fixtures/import/pages');
const JARS =
  /^(?:tomcat9-(?!i18n|catalina-|websocket|dbcp|jdbc|storeconfig|tribes)[a-z-]+|taglibs-standard-(?:impl|spec)|spring3-(?:aop|beans|context|core|expression|web|web\.servlet)|tiles-(?:api|core|el|jsp|servlet|template|autotag-core-runtime|request-(?:api|jsp|servlet))|commons-(?:logging|digester|beanutils|collections3)|slf4j-(?:api|nop)|eclipse-jdt-core)\.jar$/;

const classpath = readdirSync('/usr/share/java')
  .filter((name) => JARS.test(name))
  .map((name) => `/usr/share/java/${name}`);
const settings = ['-Duser.timezone=UTC', '-Duser.language=en', '-Duser.country=US', '-cp', classpath.join(':')];
const tomcat = spawn('java', [...settings, join(PROJECT, 'tests/integration/Jasper.java'), FIXTURE, folderWith()]);
let log = '';
for (const stream of [tomcat.stdout, tomcat.stderr]) stream.on('data', (chunk) => (log += chunk));
await eventually(() => /^port \d+/m.test(log) || tomcat.exitCode !== null, 'Tomcat to listen', 180_000);
assert.is(tomcat.exitCode, null, log);
const origin = `http://127.0.0.1:${/^port (\d+)/m.exec(log)[1]}`;

const ours = await imported(FIXTURE, { descriptor: '.', contextPath: '/app' });

const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', euml: 'ë', '#034': '"', '#039': "'", '#39': "'" };

/** Without escaping, with one space for any run of white space and none between tags, and with each tag's attributes in order. */
function normal(html: string) {
  const sorted = html.replace(
    /<(\w+)((?: [\w-]+="[^"]*")+)(\/?)>/g,
    (_, name, attributes, slash) =>
      `<${name}${attributes
        .match(/ [\w-]+="[^"]*"/g)
        .sort()
        .join('')}${slash}>`,
  );
  return sorted
    .replace(/&(#?\w+);/g, (whole, name) => ENTITIES[name] ?? whole)
    .replace(/\s+/g, ' ')
    .replaceAll('> <', '><')
    .trim();
}

async function answerOf(response: Response) {
  // A form that is shown again with errors has the status 422 here, and 200 in Spring.
  const status = response.status === 422 ? 200 : response.status;
  const text = await response.text();
  return {
    status,
    location: response.headers.get('location')?.replace(origin, ''),
    text: status < 300 ? normal(text) : '',
  };
}

const HEADERS = { 'accept-language': 'en-US', 'x-sample': 'header', cookie: 'flavour=plum' };
const pages = 'el functions core format spring form includes scriptlets tiles part-greeting'.split(' ');
const post = (fields: Record<string, string>) => ({ method: 'POST', body: new URLSearchParams(fields) });

const REQUESTS = [
  ...pages.map((page) => [`/show/${page}?q=x&q=y`, 200]),
  ['/show/spring', 200, { headers: { 'accept-language': 'de' } }],
  ['/signup', 200, post({ name: 'root', age: '7' })],
  ['/signup', 302, post({ name: 'Ann', age: '7' })],
  ['/direct.jsp', 200, post({ q: 'posted' })],
  ['/document.jspx?q=x', 200],
  ['/moved.jsp', 302],
  ['/moved.jsp?stay=no', 302],
  ['/moved.jsp?stay=yes', 200],
  ['/to-handler.jsp', 200],
  ['/to-page.jsp', 200],
  ['/sum?a=1', 200],
  ['/sum?a=9&b=9&unit=kg', 200],
  ['/sum?a=-1&b=', 200],
  ['/sum?a=x', 400],
  ['/sum?a=1&off', 400],
  ['/made', 201],
  ['/made', 405, { method: 'POST' }],
  ['/model-and-view', 200],
];

test('the project is translated whole', () => {
  assert.not.match(ours.printed, /^(?:Guards|Handlers|Pages)\b.*:$/m, ours.printed);
});

for (const [path, status, init] of REQUESTS) {
  test(`${init?.method ?? 'GET'} ${path} gets the answer that Tomcat gives`, async () => {
    const options = { headers: HEADERS, redirect: 'manual', ...init };
    const expected = await answerOf(await fetch(`${origin}/app${path}`, options));
    assert.is(expected.status, status, log.slice(-3000));
    const actual = await answerOf(await ours.request(`${origin}/app${path}`, options));
    assert.fixture(actual.text.replaceAll(' ', '\n'), expected.text.replaceAll(' ', '\n'));
    assert.equal(actual, expected);
  });
}

test.after(async () => {
  tomcat.stdin.end();
  await once(tomcat, 'close');
});

test.run();
