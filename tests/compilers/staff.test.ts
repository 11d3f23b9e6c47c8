import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { addPackages } from '../cli/project.js';
import { webmvc } from '../support/command.js';
import { folderWith, PROJECT } from '../support/files.js';

process.env.DATABASE_FILE = ':memory:';

const COMPILERS = { '5.9': 'tests/compilers/node_modules/typescript', 7: 'node_modules/typescript' };

/** A template, the text to spoil, what it becomes, and what is then said of its line. */
const MISTAKES = [
  ['employees/list', 'employee.email', 'employee.emial', /emial/],
  ['employees/list', "t('list.empty')", "t('list.emtpy')", /list\.emtpy/],
  ['employees/list', "'/parts/avatar', { employee }", "'/parts/avatar', { employee: 1 }", /number/],
  ['employees/list', "'/parts/pager', { here }", "'/parts/pager', {}", /'here' is missing/],
  ['employees/show', "layout('/layout'", "layout('/layuot'", /layuot/],
  ['employees/show', "'/parts/avatar'", "'/parts/avatr'", /avatr/],
  ['employees/form', "field('form.removePhoto')", "field('form.removeFoto')", /removeFoto/],
  ['employees/form', '{ title, here }', '{ here }', /'title' is missing/],
  ['layout', 'it.title', 'it.titel', /titel/],
  ['layout', "url('/api/employees')", "url('/api/employes')", /matches no route/],
  ['layout', '/css/forms.css', '/css/from.css', /from\.css/],
  ['layout', "theme('colorScheme')", "theme('colourScheme')", /colourScheme/],
  ['parts/avatar', "photo', { id })", "photo')", /needs a value for \{id\}/],
  ['parts/field', '{ id, name,', '{ id, name, lable,', /lable/],
  ['parts/pager', '<% if (page > 1) { %>', '<% if (page > 1) { { %>', /never closed/],
  ['error', "<%= t('list.everyone') %></a>", "<%= t('list.everyone') %>\nplease</a>", /warning: .*runs into/],
];

function copyOfStaff(compiler: string) {
  const project = addPackages(folderWith({ 'package.json': '{"type":"module"}' }), ['typescript']);
  symlinkSync(join(PROJECT, compiler), join(project, 'node_modules/typescript'));
  cpSync(join(PROJECT, 'samples/staff'), project, { recursive: true });
  const { compilerOptions } = JSON.parse(readFileSync(join(PROJECT, 'tsconfig.json'), 'utf8'));
  writeFileSync(
    join(project, 'tsconfig.json'),
    JSON.stringify({ compilerOptions, exclude: ['tests', 'node_modules'] }),
  );
  return project;
}

/** Gives the place of the mistake. */
function plant(project: string, view: string, sound: string, spoilt: string) {
  const file = join(project, 'views', `${view}.eta`);
  const [before, ...after] = readFileSync(file, 'utf8').split(sound);
  assert.ok(after.length > 0, `${view} has no ${sound}`);
  writeFileSync(file, before + spoilt + after.join(sound));
  return `views/${view}.eta:${before.split('\n').length}`;
}

for (const [version, compiler] of Object.entries(COMPILERS)) {
  test(`with TypeScript ${version}, staff passes, and each mistake that is planted in it is found at its line`, () => {
    const project = copyOfStaff(compiler);
    assert.ok(
      JSON.parse(readFileSync(join(PROJECT, compiler, 'package.json'), 'utf8')).version.startsWith(`${version}.`),
    );
    assert.match(webmvc(['check', 'app.ts'], project).stdout, /^Checked \d+ templates: no errors, no warnings/);

    const expected = new Map(
      MISTAKES.map(([view, sound, spoilt, message]) => [plant(project, view, sound, spoilt), message]),
    );
    writeFileSync(join(project, 'messages/de.json'), '{}');
    const { status, stdout } = webmvc(['check', 'app.ts'], project);
    const lines = stdout.split('\n').slice(0, -2);
    const found = lines.filter((line) => !line.endsWith('has no message for de.'));
    assert.ok(found.length < lines.length, 'a language that lacks codes gets warnings');
    assert.equal(found.map((line) => line.split(': ')[0]).sort(), [...expected.keys()].sort(), stdout);
    for (const line of found) assert.match(line, expected.get(line.split(': ')[0]));
    assert.is(status, 1);
  });
}

test.run();
