import { requestHeader } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { handlerAt } from '../support/handlers.js';
import { documentOf, namesOf, operationOf } from './describe.js';

async function securityOf(args, mapping = {}) {
  const { paths, components } = await documentOf([handlerAt({ path: '/', method: 'GET', ...mapping }, args, () => '')]);
  assert.equal(paths['/'].get.parameters, []);
  return [paths['/'].get.security, components.securitySchemes];
}

test('an Authorization header is a security scheme, and no parameter', async () => {
  const authorization = { type: 'apiKey', in: 'header', name: 'Authorization' };
  assert.equal(await securityOf([requestHeader('Authorization')]), [[{ authorization: [] }], { authorization }]);
  assert.equal(await securityOf([], { headers: 'authorization' }), [[{ authorization: [] }], { authorization }]);
  assert.equal(await securityOf([requestHeader('authorization', z.string().startsWith('Bearer ').optional())]), [
    [{ bearer: [] }, {}],
    { bearer: { type: 'http', scheme: 'bearer' } },
  ]);
  assert.equal(await securityOf([]), [undefined, undefined]);
});

test('Accept and Content-Type, which tools must ignore, are no parameters', async () => {
  const args = ['accept', 'Content-Type', 'Accept-Language'].map((name) => requestHeader(name));
  assert.equal(namesOf(await operationOf({ method: 'POST' }, args)), ['header Accept-Language']);
});

test.run();
