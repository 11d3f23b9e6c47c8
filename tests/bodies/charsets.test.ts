import { CharacterEncodingFilter, HiddenHttpMethodFilter, requestBody, requestParam } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { assertRefused, FORM, JSON_TYPE, post, receiverOf } from '../support/handlers.js';
import { bytesOf, inPieces, MULTIPART, multipartOf } from '../support/wire.js';

/** A text, its bytes, and how a browser escapes them in a form: a second byte that is a letter stays a letter. */
const SAMPLES = {
  GBK: ['中丄', [0xd6, 0xd0, 0x81, 0x41], '%D6%D0%81A'],
  Shift_JIS: ['ア表', [0x83, 0x41, 0x95, 0x5c], '%83A%95%5C'],
  'windows-1252': ['€é', [0x80, 0xe9], '%80%E9'],
  'ISO-8859-1': ['é', [0xe9], '%E9'],
  'EUC-KR': ['한', [0xc7, 0xd1], '%C7%D1'],
  utf8: ['é😀', [...Buffer.from('é😀')], '%C3%A9%F0%9F%98%80'],
};
const BOM = [0xef, 0xbb, 0xbf];
const DOCUMENT = '{\r\n\t"name": "Zoë 中😀"\r\n}\r\n';
const Named = z.object({ name: z.string() });
const utf16le = (text: string) => Buffer.from(text, 'utf16le');

const parameter = (...filters) => receiverOf(requestParam('name'), { filters });
const json = (...filters) => receiverOf(requestBody(Named), { filters });

for (const [charset, [text, bytes, escaped]] of Object.entries(SAMPLES)) {
  test(`a form, a multipart field, text and JSON in ${charset} give the same value`, async () => {
    const declared = (type: string) => `${type}; charset=${charset}`;
    const receive = await parameter();
    assert.is((await receive(post(`name=${escaped}`, declared(FORM)))).value, text);
    assert.is((await receive(post(bytesOf('name=', bytes), declared(FORM)))).value, text);
    const part = multipartOf([`name="name"\r\nContent-Type: ${declared('text/plain')}`, bytes]);
    assert.is((await receive(post(part, MULTIPART))).value, text);
    assert.is((await (await receiverOf(requestBody()))(post(bytesOf(bytes), declared('text/plain')))).value, text);
    assert.is((await (await json())(post(bytesOf('{"name":"', bytes, '"}'), declared(JSON_TYPE)))).value.name, text);
  });

  test(`CharacterEncodingFilter reads a browser's form in ${charset}, which names no charset`, async () => {
    const receive = await parameter(new CharacterEncodingFilter(charset));
    assert.is((await receive(post(`name=${escaped}`, FORM))).value, text);
    assert.is((await receive(post(multipartOf(['name="name"', bytes]), MULTIPART))).value, text);
  });

  test(`the names of a browser's fields and files in ${charset} are read, in either order of the filters`, async () => {
    const filters = [new CharacterEncodingFilter(charset), new HiddenHttpMethodFilter()];
    const body = multipartOf([bytesOf('name="', bytes, '"; filename="', bytes, '.txt"'), 'x']);
    for (const order of [filters, filters.toReversed()]) {
      const receive = await receiverOf(requestParam(text, z.file()), { filters: order });
      assert.is((await receive(post(body, MULTIPART))).value?.name, `${text}.txt`);
    }
  });
}

test('JSON saved with a byte order mark, or as UTF-16, binds like the clean one', async () => {
  const receive = await json();
  const marked = `\uFEFF${DOCUMENT}`;
  const saved = [bytesOf(marked), ...[marked, DOCUMENT].flatMap((text) => [utf16le(text), utf16le(text).swap16()])];
  for (const bytes of saved) {
    for (const type of [JSON_TYPE, `${JSON_TYPE}; charset=UTF-8`]) {
      assert.equal((await receive(post(bytes, type))).value, { name: 'Zoë 中😀' });
    }
  }
});

test('a byte order mark is no part of a text or of the first name of a form', async () => {
  assert.is((await (await receiverOf(requestBody()))(post(bytesOf(BOM, 'é'), 'text/plain'))).value, 'é');
  assert.is((await (await parameter())(post(bytesOf(BOM, 'name=%C3%A9'), FORM))).value, 'é');
});

test('a character may be cut between two pieces of the body', async () => {
  assert.equal((await (await json())(post(inPieces(bytesOf(DOCUMENT), 1), JSON_TYPE))).value, { name: 'Zoë 中😀' });
});

test('bytes that do not decode get a 400 naming the charset', async () => {
  const receive = await parameter();
  assertRefused(await receive(post('name=%E9', FORM)), 400, /not valid UTF-8/);
  assertRefused(await receive(post('name=%D6', `${FORM}; charset=GBK`)), 400, /not valid GBK/);
  assertRefused(await receive(post('name=%83', `${FORM}; charset=Shift_JIS`)), 400, /not valid Shift_JIS/);
  assertRefused(await receive(post(multipartOf(['name="name"', [0xe9]]), MULTIPART)), 400, /"name" is not valid UTF-8/);
  assertRefused(await (await json())(post(bytesOf('{"name":"', [0xe9], '"}'), JSON_TYPE)), 400, /not valid UTF-8/);
});

test('a query that is not UTF-8 is not told to change its Content-Type', async () => {
  const received = await (await parameter())(undefined, '/?name=%E9');
  assertRefused(received, 400, /UTF-8/);
  assert.not.match(received.detail, 'Content-Type');
});

test('an unknown charset gets a 415 naming it', async () => {
  const receive = await json();
  assertRefused(await (await parameter())(post('name=a', `${FORM}; charset=runic`)), 415, /runic/);
  assertRefused(await receive(post('{}', `${JSON_TYPE}; charset=runic`)), 415, /runic/);
  assertRefused(await receive(post(bytesOf([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]), JSON_TYPE)), 415, /UTF-32/);
});

test('the charset that a request names outranks the filter, unless that is forced', async () => {
  const latin = post('name=%C3%A9', `${FORM}; charset=ISO-8859-1`);
  assert.is((await (await parameter(new CharacterEncodingFilter('UTF-8')))(latin)).value, 'Ã©');
  assert.is((await (await parameter(new CharacterEncodingFilter('UTF-8', true)))(latin)).value, 'é');
});

test('a query, and JSON that names no charset, are UTF-8 whatever the filter says', async () => {
  const filter = new CharacterEncodingFilter('GBK');
  assert.is((await (await parameter(filter))(post('a=1', FORM), '/?name=%E4%B8%AD')).value, '中');
  assert.is((await (await json(filter))(post('{"name":"中"}', JSON_TYPE))).value.name, '中');
});

test('a filter with an unknown charset, or one that forces the response, is refused at once', () => {
  assert.throws(() => new CharacterEncodingFilter('runic'), /runic/);
  assert.throws(() => new CharacterEncodingFilter('GBK', true), /always UTF-8/);
});

test('a filename that does not decode is a 400 naming the charset', async () => {
  const body = multipartOf([bytesOf('name="name"; filename="', [0xe9], '.txt"'), 'x']);
  assertRefused(await (await parameter())(post(body, MULTIPART)), 400, /name of a field or a file is not valid UTF-8/);
});

test.run();
