import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Eta } from 'eta/core';
import * as fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { deploymentsOf } from '../support/deployments.js';
import { folderWith } from '../support/files.js';
import { inProcessOnly } from '../support/ways-in.js';
import { startPageApp } from './page-app.js';

inProcessOnly();

const NAMES =
  'url t field session param locale format json asset theme fragment layout block capture output include options';

const VALID = {
  "<% // the user's name %>a": 'a',
  '<% // say "hi\nconst a = 1 %><%= a %>': '1',
  "<%= 1 // it's one %>|<%~ 2 // `two %>": '1|2',
  "<% /* it's %> */ %>a": 'a',
  "<%= \"it's\".replace(/'/g, '') %>|<%= 'a//b'.replace(/[/\"]\\/*/, '-') %>": 'its|a-b',
  '<% let a = 8, b = 2 %><%= a / b %></b><%= a++ / b %></b>': '4</b>4</b>',
  "<%= '%>' %><%= `a${`%>${{ b: 1 }.b}`}` %>": '%&gt;a%&gt;1',
  "<%= '\\u00e9\\/' %>": 'é/',
  '<% if (false) { %>a<% } %><% else { %>b<% } %>': 'b',
  '<% switch (2) { %><% case 1: %>a<% break; case 2: %>b<% } %>': 'b',
  '<% if (false) %><%= 1 %>b': 'b',
  '<%= it.format %><%= it?.json %><%= [..."a"] %>': 'a',
  ...Object.fromEntries(
    NAMES.split(' ').flatMap((name) => [
      [`<% var ${name} = 1 %><%= ${name} %>`, '1'],
      [`<% function ${name}() { return 2 } %><%= ${name}() %>`, '2'],
    ]),
  ),
  "<% const options = [1], capture = 2 %><%~ include('part') %><%~ block('a', () => { %>b<% }) %>": 'partb',
};

const root = folderWith({
  'views/part.eta': 'part',
  ...Object.fromEntries(Object.keys(VALID).map((source, index) => [`views/${index}.eta`, source])),
});

for (const [where, files] of await deploymentsOf(root)) {
  test(`${where}, a tag may hold any JavaScript, and declare any name`, async () => {
    const app = await startPageApp(files);
    for (const [index, [source, expected]] of Object.entries(VALID).entries())
      assert.is(await app.text(String(index)), expected, source);
  });
}

async function renderer(NODE_ENV = 'test') {
  const app = await startPageApp({ root, env: { NODE_ENV } });
  let count = 0;
  const save = (source: string) => {
    writeFileSync(join(root, `views/${NODE_ENV}-${++count}.eta`), source);
    return `${NODE_ENV}-${count}`;
  };
  return { text: (source) => app.text(save(source)), failure: (source, model?) => app.failureOf(save(source), model) };
}

test('space around tags is kept and dropped as Eta does it', async () => {
  const { text } = await renderer();
  const tag = fc
    .tuple(
      fc.constantFrom('', '-', '_'),
      fc.constantFrom('= "<" ', '~ "<"', ' 1; ', ' =\n2 '),
      fc.constantFrom('', '-', '_'),
    )
    .map(([left, code, right]) => `<%${left}${code}${right}%>`);
  const pieces = fc.array(fc.oneof(tag, fc.constantFrom('a', ' ', '\n', '\r\n', '_', "'\\", '%>')), { maxLength: 12 });
  const property = fc.asyncProperty(pieces, async (parts) =>
    assert.is(await text(parts.join('')), new Eta().renderString(parts.join(''), {})),
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test('a mistake is named at its own line, in production too', async () => {
  const deep = (depth: number) => (depth ? deep(depth - 1) : JSON.parse('{'));
  const mistakes = [
    [2, "a\n<% layout('layuot') %>\nb\n<%= 1 %>"],
    [2, "a\n<%~ include('prat') %>\n<%= 1 %>"],
    [3, 'a\n<% const a = 1;\n   a.b.c;\n   a; %>'],
    [1, '<% const f = () => it.a.b %>\n\n<%= f() %>'],
    [2, 'a\n<% if (it.a) { %>\nb\n<%= 1 %>\nc'],
    [2, '<% for (const a of []) { %>\n  <% if (a) { %>\n    b\n<% } %>\nc'],
    [1, '<% for (const a of []) { %>\n  <% if (a) { %>\n    b\n  <% } %>\nc'],
    [2, "a\n<%~ block('a', () => { %>\nb\n<% } %>\nc"],
    [3, '<% if (it.a) { %>\n<% } %>\n<% } %>\nc\n<%= 1 %>'],
    [2, 'a\n<%= it.a\n<b><%= it.b %></b>'],
    [3, 'a\n<% const a = 1;\n   const b c; %>\n<%= 1 %>'],
    [2, "<% if (it.a) { %>\n<%= 'open %>\n<% } %>"],
  ];
  for (const mode of ['test', 'production']) {
    const { failure } = await renderer(mode);
    for (const [line, source] of mistakes)
      assert.is((await failure(source)).replace(/^views\/\S+\.eta(:\d+): .*/s, '$1'), `:${line}`, source);
  }
  assert.match(await (await renderer('deep')).failure('a\n<%= it.deep(30) %>', { deep }), /\.eta:2: /);
});

test('a name with a line break stays on one line of an error', async () => {
  const app = await startPageApp({ root });
  assert.not.match(await app.failureOf('a\nforged\u2028line'), /[\n\u2028]/);
  const [first] = (await (await renderer('names')).failure('<%~ include(it.name) %>', { name: 'a\nforged' })).split(
    '\n',
  );
  assert.match(first, 'forged');
});

test.run();
