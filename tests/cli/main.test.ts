import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { webmvc, webmvcHere } from '../support/command.js';
import { PROJECT } from '../support/files.js';
import { assertFails, outputOf } from './project.js';

test('every command has help, and each of its options is in the manual', async () => {
  const names = outputOf(await webmvcHere(['--help'])).match(/(?<=^ {2})\w+/gm);
  assert.equal(names, ['new', 'dev', 'routes', 'check', 'openapi', 'embed', 'import']);
  const manual = readFileSync(`${PROJECT}docs/cli.md`, 'utf8');
  for (const name of names) {
    const help = outputOf(await webmvcHere([name, '--help']));
    assert.ok(help.startsWith(`Usage: webmvc ${name} `), help);
    for (const option of help.match(/--[a-z-]+/g)) assert.match(manual, option);
  }
});

test('--version prints the version', () => {
  const { version } = JSON.parse(readFileSync(`${PROJECT}package.json`, 'utf8'));
  assert.is(outputOf(webmvc(['--version'])), `${version}\n`);
});

test('an unknown command or option fails, and points to the help', async () => {
  assertFails(webmvc([]), /Name a command.*Usage:/s);
  assertFails(await webmvcHere(['constructor']), /There is no command "constructor".*Usage:/s);
  assertFails(await webmvcHere(['routes', '--jason']), /Unknown option '--jason'\. See "webmvc routes --help"/);
  assertFails(await webmvcHere(['openapi', 'app.ts', '--out']), /--out.* missing/);
});

test.run();
