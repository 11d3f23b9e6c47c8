import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import openapiTypeScript, { astToString } from 'openapi-typescript';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createOpenApiDocument } from '../../dist/openapi.js';
import { createStaffApp } from '../../samples/staff/app.js';
import { outputOf } from '../cli/project.js';
import { createFixture } from '../conformance/fixture/app.js';
import { recordingLogger, withServer } from '../support/app.js';
import { folderWith, PROJECT } from '../support/files.js';
import { visit } from './client.js';

const HERE = join(PROJECT, 'tests/openapi-client');
const PASSWORD = 'a password for this test';

function staffApp() {
  const env = { DATABASE_FILE: join(folderWith(), 'staff.db'), DATABASE_URL: '', ADMIN_PASSWORD: PASSWORD };
  return createStaffApp({ env, logger: recordingLogger() });
}

async function documentOf(app, options = {}) {
  return createOpenApiDocument(app, options).finally(() => app.close());
}

async function assertValid(document) {
  const validator = new Validator();
  assert.equal(await validator.validate(document), { valid: true });
  assert.is(validator.version, '3.1');
}

async function assertCompiles(document, files = {}) {
  const compilerOptions = { strict: true, noEmit: true, target: 'es2022', module: 'nodenext', types: [] };
  const cwd = folderWith({
    'api.ts': astToString(await openapiTypeScript(document)),
    'package.json': '{"type":"module"}',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    ...files,
  });
  symlinkSync(join(HERE, 'node_modules'), join(cwd, 'node_modules'));
  outputOf(spawnSync(process.execPath, ['node_modules/typescript/bin/tsc'], { cwd, encoding: 'utf8' }));
}

test("the staff API's document is valid OpenAPI 3.1, and a damaged copy is not", async () => {
  const document = await documentOf(staffApp(), { servlet: 'api' });
  await assertValid(document);
  document.paths['/api/employees/{id}'].get.parameters[0].in = 'nowhere';
  assert.is((await new Validator().validate(document)).valid, false);
});

test('the document of the conformance fixture, with every kind of mapping, is valid and gives types', async () => {
  const document = await documentOf(createFixture({ root: join(PROJECT, 'tests/conformance') }));
  await assertValid(document);
  await assertCompiles(document);
});

test('a client typed by openapi-typescript compiles strictly, and calls the running API', async () => {
  const app = staffApp();
  await withServer(app, async (url) => {
    const document = await createOpenApiDocument(app, { servlet: 'api' });
    await assertCompiles(document, { 'client.ts': readFileSync(join(HERE, 'client.ts')) });
    assert.equal(await visit(url, PASSWORD), {
      statuses: [401, 201, 204, 404],
      refusedFields: ['email'],
      title: 'LEAD',
      names: ['Sample Person'],
    });
  });
});

test('what the API answers fits the schema that the document gives for that status and type', async () => {
  const app = staffApp();
  const { paths, components } = await createOpenApiDocument(app, { servlet: 'api' });
  const ajv = addFormats(new Ajv({ strict: false }));
  for (const [query, status] of Object.entries({ 'size=100': 200, 'page=x': 400 })) {
    const response = await app.request(`/api/employees?${query}`);
    const [type] = response.headers.get('content-type').split(';');
    const fits = ajv.compile({ ...paths['/api/employees'].get.responses[status].content[type].schema, components });
    assert.is(response.status, status);
    assert.ok(fits(await response.json()), ajv.errorsText(fits.errors));
    assert.not.ok(fits({}));
  }
  await app.close();
});

test.run();
