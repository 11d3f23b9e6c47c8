import { modelAttribute, requestParam, requestPart, WebRequest } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { assertRefused, codesOf, FORM, JSON_TYPE, post, receiverOf, startHandler } from '../support/handlers.js';
import { bytesOf, formDataOf, inPieces, MULTIPART, multipartOf, partHead } from '../support/wire.js';

const EMPTY_INPUT = ['name="file"; filename=""\r\nContent-Type: application/octet-stream', ''];
const upload = (...parts) => post(multipartOf(...parts), MULTIPART);
const receiveFile = await receiverOf(requestParam('file', z.file()));
const nameFrom = async (headers: string) => (await receiveFile(upload([headers, 'x']))).value?.name;

test('an upload is a standard File with its name and type', async () => {
  const { value } = await receiveFile(
    post(formDataOf(['file', new File(['é'], '报告 "1".pdf', { type: 'image/png' })])),
  );
  assert.instance(value, File);
  assert.equal([value.name, value.type, value.size, await value.text()], ['报告 "1".pdf', 'image/png', 2, 'é']);
});

const NAMES = [
  ['a browser escapes quotes', 'name="file"; filename="报告 %221%22.pdf"', '报告 "1".pdf'],
  ['Go escapes quotes', String.raw`name="file"; filename="报告 \"1\".pdf"`, '报告 "1".pdf'],
  ['Go escapes a last quote', String.raw`name="file"; filename="say \"hi\""`, 'say "hi"'],
  ['.NET leaves quotes out', 'name=file; filename=a.txt', 'a.txt'],
  ['.NET encodes it', `name=file; filename="=?utf-8?B?5oqlLnBkZg==?="; filename*=utf-8''%E6%8A%A5.pdf`, '报.pdf'],
  ['only filename* has it', `name="file"; filename*=UTF-8''%E6%8A%A5.pdf`, '报.pdf'],
  ['it holds separators and percent signs', 'name="file"; filename="a;b=c, 100%25 %41.txt"', 'a;b=c, 100%25 %41.txt'],
  ['it comes first, in capitals', 'FILENAME="a.txt"; NAME="file"', 'a.txt'],
];
for (const [how, headers, name] of NAMES) {
  test(`a filename survives when ${how}`, async () => assert.is(await nameFrom(headers), name));
}

test('a filename with folders keeps only its last segment', async () => {
  for (const path of [String.raw`C:\Users\sample\a.txt`, '../../a.txt', '/etc/a.txt', String.raw`..\a.txt`]) {
    assert.is(await nameFrom(`name="file"; filename="${path}"`), 'a.txt');
  }
  assert.is(await nameFrom('name="file"; filename="a/.."'), '');
});

test('a file input left empty is no file, and an empty file is one', async () => {
  assertRefused(await receiveFile(upload(EMPTY_INPUT)), 400, /"file" is missing/);
  const optional = await receiverOf(modelAttribute('form', z.object({ file: z.file().optional() })));
  const several = await receiverOf(modelAttribute('form', z.object({ file: z.array(z.file()) })));
  assert.equal((await optional(upload(EMPTY_INPUT))).value, {});
  assert.equal((await several(upload(EMPTY_INPUT))).value, { file: [] });
  assert.is((await receiveFile(upload(['name="file"; filename="empty.txt"', '']))).value.size, 0);
});

test('several files of one name keep their order, as a parameter and as a part', async () => {
  const data = formDataOf(...['a', 'b', 'c'].map((name) => ['file', new File([name], name)]));
  for (const argument of [requestParam, requestPart]) {
    const { value } = await (await receiverOf(argument('file', z.array(z.file()))))(post(data));
    assert.equal(await Promise.all(value.map((file) => file.text())), ['a', 'b', 'c']);
  }
});

test('a command object binds fields and files, and the schema checks both', async () => {
  const Row = z.object({ count: z.int(), photo: z.file().max(3).mime('image/png') });
  const receive = await receiverOf(modelAttribute('form', z.object({ rows: z.array(Row) })));
  const send = (count, photo) => receive(post(formDataOf(['rows[2].count', count], ['rows[2].photo', photo])));
  const [row] = (await send('5', new File(['abc'], 'a.png', { type: 'image/png' }))).value.rows;
  assert.equal([row.count, await row.photo.text()], [5, 'abc']);
  assert.equal(codesOf((await send(new File(['5'], 'a'), new File(['abcd'], 'a.txt'))).errors), [
    'rows[2].count: typeMismatch',
    'rows[2].photo: too_big',
    'rows[2].photo: typeMismatch',
  ]);
});

test('a file of a refused type is told the allowed ones', async () => {
  const receive = await receiverOf(requestParam('file', z.file().mime('image/png')));
  assertRefused(await receive(post(formDataOf(['file', new File(['a'], 'a.txt')]))), 400, /image\/png/);
});

test('a form that forgot its enctype is told so', async () => {
  assertRefused(await receiveFile(post('file=photo.png', FORM)), 400, /multipart\/form-data/);
});

test('a part is read by its own type, with or without a filename', async () => {
  const receive = await receiverOf(requestPart('meta', z.object({ at: z.date() })));
  const typed = (headers: string, type = JSON_TYPE) =>
    upload([`${headers}\r\nContent-Type: ${type}`, '{"at":"2024-02-29"}']);
  for (const headers of ['name="meta"', 'name="meta"; filename="blob"']) {
    assert.equal((await receive(typed(headers))).value, { at: new Date('2024-02-29') });
  }
  assertRefused(await receive(typed('name="meta"', 'text/plain')), 415, /application\/json/);
  assertRefused(await receive(typed('name="other"')), 400, /part "meta" is missing/);
});

test('a binary part without a filename does not spoil the fields beside it', async () => {
  const args = [requestParam('title'), requestPart('image', z.instanceof(Uint8Array))];
  const app = await startHandler(args, (title, image) => [title, ...image]);
  const body = upload(['name="title"', 'a'], ['name="image"\r\nContent-Type: image/png', [0x89, 0xff]]);
  assert.equal(await (await app.request('/', body)).json(), ['a', 0x89, 0xff]);
});

test('a quoted boundary, a preamble, an epilogue and any cutting into pieces make no difference', async () => {
  const content = '\r\n--sample-boundar\r\n--\r\n';
  const body = bytesOf('A preamble\r\n', multipartOf(['name="file"; filename="a"', content]), 'An epilogue');
  for (const size of [1, 2, 7, 1000]) {
    const { value } = await receiveFile(post(inPieces(body, size), 'Multipart/Form-Data; boundary="sample-boundary"'));
    assert.is(await value?.text(), content);
  }
});

test('an empty part may leave out the line break before its content, as RFC 2046 allows', async () => {
  const body = bytesOf(partHead('name="note"'), multipartOf(['name="file"; filename="a"', 'x']));
  assert.is((await receiveFile(post(body, MULTIPART))).value?.size, 1);
});

test('a form without fields has no parts', async () => {
  const app = await startHandler([WebRequest], (request) => request.readParts());
  assert.equal(await (await app.request('/', upload())).json(), []);
});

test('a malformed body is a 400 that names the cause', async () => {
  const whole = multipartOf(['name="file"; filename="a"', 'content']);
  assertRefused(await receiveFile(post(whole, 'multipart/form-data')), 400, /no boundary/);
  assertRefused(await receiveFile(upload(['filename="a"', 'x'])), 400, /no name/);
  assertRefused(await receiveFile(upload([`name="${'x'.repeat(20_000)}"`, 'x'])), 400, /header/i);
  for (const body of [whole.subarray(0, -10), whole.subarray(0, 30), 'no boundary here']) {
    assertRefused(await receiveFile(post(body, MULTIPART)), 400, /multipart body is malformed/);
  }
});

test('an upload is read only once the interceptors have admitted the request', async () => {
  const seen = [];
  const preHandle = async (request) => {
    seen.push(request.getParameter('token'));
    await request.readParts();
    seen.push(request.getParameter('token'));
    return true;
  };
  const hooks = { addInterceptors: (registry) => registry.addInterceptor({ preHandle }) };
  const receive = await receiverOf(requestParam('token'), { hooks });
  assert.is((await receive(upload(['name="token"', 'a']))).value, 'a');
  assert.equal(seen, [undefined, 'a']);
});

test('a params condition sees the fields of an upload', async () => {
  const receive = await receiverOf(requestParam('save'), { mapping: { path: '/', params: ['save'] } });
  assert.is((await receive(upload(['name="save"', 'yes']))).value, 'yes');
});

test.run();
