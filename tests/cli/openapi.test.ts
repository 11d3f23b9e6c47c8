import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { webmvc } from '../support/command.js';
import { assertFails, outputOf, shopProject } from './project.js';

const project = shopProject();
const openapi = (...args: string[]) => webmvc(['openapi', 'app.js', ...args], project);

test("the document is printed, with the project's name and version and the declared responses", () => {
  const { info, servers, paths } = JSON.parse(outputOf(webmvc(['openapi', 'app.ts'], project)));
  assert.equal([info, servers], [{ title: 'shop', version: '3.1.4' }, [{ url: '/shop' }]]);
  assert.equal(Object.keys(paths), ['/api/items/{id}', '/api/items', '/api/report', '/api/beta']);
  assert.equal(paths['/api/items/{id}'].get.responses[200].content, {
    'application/json': { schema: { $ref: '#/components/schemas/Item' } },
  });
});

test('flags give the title, the version and the dispatcher', () => {
  const { info, paths } = JSON.parse(outputOf(openapi('--title', 'Pages', '--api-version', '7', '--servlet', 'pages')));
  assert.equal([info, paths], [{ title: 'Pages', version: '7' }, {}]);
  assertFails(openapi('--servlet', 'nope'), /no servlet "nope"\. Name one of pages, api, health/);
});

test('--out writes a file, and overwrites one only with --force', () => {
  const file = join(project, 'docs/api.json');
  outputOf(openapi('--out', 'docs/api.json'));
  const written = readFileSync(file, 'utf8');
  assert.is(JSON.parse(written).openapi, '3.1.0');
  writeFileSync(file, 'mine');
  assertFails(openapi('--out', 'docs/api.json'), /docs\/api\.json exists.*--force/);
  assert.is(readFileSync(file, 'utf8'), 'mine');
  outputOf(openapi('--out', 'docs/api.json', '--force'));
  assert.is(readFileSync(file, 'utf8'), written);
});

test.run();
