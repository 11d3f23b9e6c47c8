import fc from 'fast-check';
import { argument, requestBody } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { FORM, JSON_TYPE, post, receiverOf } from '../support/handlers.js';
import { inProcessOnly } from '../support/ways-in.js';
import { bytesOf } from '../support/wire.js';
import { anyText, forAll, soupOf } from './arbitraries.js';

inProcessOnly();

const receiveParameters = await receiverOf(argument((request) => [...request.getParameterMap()]));
const charset = fc.constantFrom('UTF-8', 'GBK', 'Shift_JIS', 'windows-1252', 'UTF-16', 'UTF-16BE', 'ISO-2022-JP');
const escapes = soupOf(
  'a',
  '=',
  '&',
  '+',
  '%',
  '%4',
  '%41',
  '%2B',
  '%C3%A9',
  '%E9',
  '%00',
  '%zz',
  '%ED%A0%80',
  ';',
  'é',
);

/** What the platform's parser makes of the text, grouped by name. */
function groupsOf(parameters: URLSearchParams) {
  return [...new Set(parameters.keys())].map((name) => [name, parameters.getAll(name)]);
}

test('any names and values make the round trip through a form and through a query', async () => {
  await forAll([fc.array(fc.tuple(anyText, anyText))], async (pairs) => {
    const parameters = new URLSearchParams(pairs);
    assert.equal((await receiveParameters(post(String(parameters), FORM))).value, groupsOf(parameters));
    assert.equal((await receiveParameters(undefined, `/?${parameters}`)).value, groupsOf(parameters));
  });
});

test('a form decodes as the URL standard says, or is refused where that would replace a character', async () => {
  await forAll([escapes], async (text) => {
    const expected = groupsOf(new URL(`http://app/?${text}`).searchParams);
    const { status, value } = await receiveParameters(post(text, FORM));
    if (String(expected).includes('\uFFFD')) assert.is(status, 400);
    else assert.equal(value, expected);
  });
});

test('no bytes, in any charset, give a 500 as a form or as JSON', async () => {
  const receiveJson = await receiverOf(requestBody(z.unknown()));
  const mark = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff], [0]);
  await forAll([mark, fc.oneof(fc.uint8Array(), escapes), charset], async (start, rest, name) => {
    const asForm = await receiveParameters(post(bytesOf(start, rest), `${FORM}; charset=${name}`));
    const asJson = await receiveJson(post(bytesOf(start, rest), `${JSON_TYPE}; charset=${name}`));
    for (const { status } of [asForm, asJson]) assert.ok([200, 400, 415].includes(status));
  });
});

test.run();
