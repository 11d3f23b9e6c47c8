import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { webmvc } from '../support/command.js';
import { folderWith } from '../support/files.js';
import {
  beans,
  dispatcher,
  filesIn,
  imported,
  open,
  parameters,
  SPRING_XML,
  servletMapping,
  WEB_XML,
  webApp,
} from './support.js';

const withValue = (value: string) => webApp(parameters('context-param', { name: value }));
const declaring = (encoding: string, xml: string) => `<?xml version="1.0" encoding="${encoding}"?>${xml}`;

function run(xml: string | Uint8Array, others = {}) {
  const cwd = folderWith({ [WEB_XML]: xml, ...others });
  return { ...webmvc(['import', WEB_XML, '--out', 'out'], cwd), cwd };
}

function appFor(xml: string | Uint8Array) {
  const { stderr, cwd } = run(xml);
  assert.is(stderr, '');
  return filesIn(join(cwd, 'out'))['app.ts'];
}

const CLEAN = withValue('café €');
const expected = appFor(CLEAN);
const [before, after] = CLEAN.split('café €');

for (const [title, xml] of Object.entries({
  'a byte order mark and CRLF': `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`,
  'UTF-16 with a mark': Buffer.from(`\ufeff${declaring('UTF-8', CLEAN)}`, 'utf16le'),
  'UTF-16 without a mark': Buffer.from(declaring('UTF-16', CLEAN), 'utf16le').swap16(),
  'windows-1252, by its Java name': Buffer.from(declaring('Cp1252', withValue('café \x80')), 'latin1'),
  GB18030: Buffer.concat([
    Buffer.from(declaring('GB18030', `${before}caf`)),
    Buffer.from('a8a620a2e3', 'hex'),
    Buffer.from(after),
  ]),
  'the DOCTYPE of Servlet 2.3': `<!DOCTYPE web-app PUBLIC "-//Sun Microsystems, Inc.//DTD Web Application 2.3//EN" "web-app_2_3.dtd">${CLEAN.replace(/ xmlns=".*?"/, '')}`,
  'a namespace prefix': CLEAN.replace(/<(\/?)/g, '<$1j:').replace('xmlns', 'xmlns:j'),
  'padding, comments and CDATA': withValue('\n  ca<!-- <b>\n&c; -->f<![CDATA[é]]> <?note x?>€\t'),
  'character references': withValue('caf&#233;&#32;&#x20AC;'),
  'nested entities, with markup too': `<!DOCTYPE web-app [<!-- it's > -->\n<!ENTITY e "&#233;"><!ENTITY long-name.x 'caf&e; €'>\n<!ENTITY all "${parameters('context-param', { name: '&long-name.x;' })}">]>${webApp('&all;')}`,
})) {
  test(`a descriptor with ${title} reads like the plain one`, () => {
    assert.match(expected, "setInitParameter('name', 'café €')");
    assert.is(appFor(xml), expected);
  });
}

test('references are decoded once, and not in CDATA', () => {
  assert.match(appFor(withValue('&amp;lt; &#38;amp; <![CDATA[&lt;]]>')), "'&lt; &amp; &lt;'");
});

const LAUGHS = Array.from({ length: 12 }, (_, level) => `<!ENTITY l${level + 1} "${`&l${level};`.repeat(10)}">`).join(
  '',
);

for (const [title, [xml, message]] of Object.entries({
  'a tag that is closed wrongly': [webApp('<servlet>', '</filter>'), /web\.xml:3: Malformed XML: .*servlet/],
  'a file that ends early': ['<web-app>\n<servlet>\n<servlet-name>', /web\.xml:3: .*ends inside <servlet-name>/],
  'a bare ampersand': [webApp('', servletMapping('a & b')), /web\.xml:3: Malformed XML/],
  'a comment without an end': [webApp('', '<!-- open'), /web\.xml:3: This <!-- is never closed/],
  'a comment without its dashes': [webApp('', '<! note >'), /web\.xml:3: Malformed XML/],
  'a second root': ['<web-app/>\n<web-app/>', /web\.xml:2: Malformed XML/],
  'an empty file': ['', /web\.xml:1: Malformed XML/],
  'an undeclared prefix': [webApp('<x:servlet/>'), /web\.xml:2: The prefix of "x:servlet" is not declared/],
  'an undeclared entity': [withValue('&nbsp;'), /web\.xml:2: The entity &nbsp; is not declared/],
  'an entity that refers to itself': [
    `<!DOCTYPE web-app [<!ENTITY a "&a;">]>${withValue('&a;')}`,
    /web\.xml:2: .*refers to itself/,
  ],
  'entities that expand without bound': [
    `<!DOCTYPE web-app [<!ENTITY l0 "">${LAUGHS}]>${withValue('&l12;')}`,
    /web\.xml:2: .*&l12; expands to more than/,
  ],
  'an undeclared legacy encoding': [
    Buffer.from(withValue('café'), 'latin1'),
    /web\.xml:2: This line is not valid UTF-8/,
  ],
  'an unknown encoding': [declaring('EBCDIC-X', CLEAN), /web\.xml:1: The encoding EBCDIC-X is not supported/],
  'another kind of file': [beans(), /web\.xml:1: The root element is <beans>/],
})) {
  test(`${title} fails with its file and line, and writes nothing`, () => {
    const { status, stderr, cwd } = run(xml);
    assert.match(stderr, message);
    assert.is(status, 1);
    assert.equal(Object.keys(filesIn(cwd)), [WEB_XML]);
  });
}

test('a malformed Spring file fails with its own name and line', () => {
  assert.match(
    run(webApp(dispatcher()), { [SPRING_XML]: beans('', '<bean id=x/>') }).stderr,
    'app-servlet.xml:3: Malformed XML',
  );
});

test('a DTD or an external entity is never fetched or read, and what refers to one is closed', async () => {
  const requests = [];
  const server = createServer((request, response) => response.end(String(requests.push(request.url)))).listen(
    0,
    '127.0.0.1',
  );
  await once(server, 'listening');
  try {
    const origin = `http://127.0.0.1:${server.address().port}`;
    const subset = `<!ENTITY % more SYSTEM "${origin}/more"> %more;\n<!ENTITY guards SYSTEM "guards.xml"><!ENTITY far SYSTEM "${origin}/far">`;
    const app = await imported({
      [WEB_XML]: `<!DOCTYPE web-app SYSTEM "${origin}/web.dtd" [${subset}]>\n${webApp(dispatcher(), '&guards;&far;')}`,
      [SPRING_XML]: beans(open('/x')),
      'WEB-INF/guards.xml': parameters('context-param', { name: 'from the entity' }),
    });
    await app.answers({ '/x': 501 });
    assert.match(app.printed, 'web.xml:1: The entity %more; is a parameter entity');
    assert.match(app.printed, 'web.xml:5: The entity &guards; is external');
    assert.not.match(app.files['app.ts'], 'from the entity');
    await fetch(`${origin}/last`);
    assert.equal(requests, ['/last']);
  } finally {
    server.close();
    server.closeAllConnections();
  }
});

test.run();
