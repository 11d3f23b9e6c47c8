import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { PROJECT } from '../support/files.js';

const CATALOGUE = join(PROJECT, 'lib/support/startup-error.ts');
const PAGE = readFileSync(join(PROJECT, 'docs/startup-errors.md'), 'utf8');

const codesIn = (text: string) => [...new Set(text.match(/\bMVC_[A-Z_]+/g))].sort();
const CODES = codesIn(readFileSync(CATALOGUE, 'utf8'));

/** The text of the folder's TypeScript files, without the list of codes. */
function textOf(folder: string): string {
  return readdirSync(join(PROJECT, folder), { withFileTypes: true })
    .map((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return entry.name === 'node_modules' ? '' : textOf(path);
      return path.endsWith('.ts') ? readFileSync(join(PROJECT, path), 'utf8').replace(/^ +\| 'MVC_.*/gm, '') : '';
    })
    .join('\n');
}

test('the manual has one row for each start-up error code, with a cause and a fix, and no other code', () => {
  const rows = [...PAGE.matchAll(/^\| `(MVC_\w+)` +\| \S[^|]+\| \S[^|]+\|$/gm)].map(([, code]) => code);
  assert.equal(rows.sort(), CODES);
  assert.equal(codesIn(PAGE), CODES);
});

test('the source throws every code', () => {
  assert.equal(codesIn(textOf('lib') + textOf('initializers')), CODES);
});

test('some test expects each code', () => {
  const tested = codesIn(textOf('tests'));
  assert.equal(
    CODES.filter((code) => !tested.includes(code)),
    [],
  );
});

test.run();
