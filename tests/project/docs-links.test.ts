import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { PROJECT } from '../support/files.js';

const MANUAL = readdirSync(join(PROJECT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []));
const SAMPLES = readdirSync(join(PROJECT, 'samples'))
  .map((name) => `samples/${name}/README.md`)
  .filter((page) => existsSync(join(PROJECT, page)));

const proseOf = (page: string) => readFileSync(join(PROJECT, page), 'utf8').replace(/^```.*?^```/gms, '');

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page: string) {
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function linksOf(page: string) {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/\]\((?![a-z]+:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    page,
    target: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  }));
}

test('every relative link leads to a file, and every anchor to a heading', () => {
  const links = ['README.md', 'CONTRIBUTING.md', ...MANUAL, ...SAMPLES].flatMap(linksOf);
  assert.ok(links.some(({ anchor }) => anchor));
  const isBroken = ({ target, anchor }) =>
    !existsSync(join(PROJECT, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  assert.equal(links.filter(isBroken), []);
});

test("the README's table has every page of the manual", () => {
  const table = proseOf('README.md').split('## The manual')[1];
  assert.equal(
    MANUAL.filter((page) => !table.includes(`](${page})`)),
    [],
  );
});

test.run();
