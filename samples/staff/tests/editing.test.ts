import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { signedIn, ZOE } from './support.js';

const PNG = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a, 0, 255);
const photo = new File([PNG], '照片.png', { type: 'text/html' });
const change = { ...ZOE, _method: 'PUT' };

test('a new person is saved, and the notice shows once', async () => {
  const { mvc } = await signedIn();
  const { redirectedUrl, flash } = await mvc.post('/admin/employees', { form: ZOE });
  assert.equal(flash, { notice: { code: 'notice.saved', name: 'Zoe Sample' } });
  assert.match((await mvc.get(redirectedUrl)).text, 'Saved Zoe Sample.');
  const again = await mvc.get(redirectedUrl);
  assert.equal([again.model.employee.email, again.model.notice], [ZOE.email, undefined]);
});

test('a refused form shows all its errors, and what was typed', async () => {
  const { mvc } = await signedIn();
  const form = { name: '"><b>', title: ' ', department: 'none', email: 'ADA@example.com', startDate: '2023-02-29' };
  const { status, viewName, bindingErrors, text } = await mvc.post('/admin/employees', { form });
  assert.equal([status, viewName], [422, 'employees/form']);
  assert.equal(Object.fromEntries(bindingErrors.map(({ field, message }) => [field, message])), {
    title: 'This is required.',
    department: 'This value is not valid here.',
    startDate: 'Enter a date like 2024-03-31.',
    email: 'Someone else has this address.',
  });
  assert.match(text, 'value="&quot;&gt;&lt;b&gt;"');
});

test('an edit may keep its own address, and an emptied field is cleared', async () => {
  const { mvc } = await signedIn();
  const form = { ...change, email: 'ada@example.com', phone: '' };
  const { path, model } = await mvc.post('/admin/employees/1', { form, followRedirects: true });
  assert.equal([path, model.employee.name, model.employee.phone], ['/employees/1', 'Zoe Sample', undefined]);
  assert.is((await mvc.post('/admin/employees/999', { form })).status, 404);
});

test('a name stays text on every page', async () => {
  const { mvc } = await signedIn();
  await mvc.post('/admin/employees/1', { form: { ...change, name: '<i>{x}' }, files: { photo } });
  for (const path of ['/employees/1', '/admin/employees/1', '/?q=zoe']) {
    const { text } = await mvc.get(path);
    assert.match(text, '&lt;i&gt;{x}');
    assert.not.match(text, '<i>');
  }
});

test('a photo comes back byte for byte, with the type of its content and its own name', async () => {
  const { mvc } = await signedIn();
  await mvc.post('/admin/employees/1', { form: change, files: { photo } });
  const { bytes, headers } = await mvc.get('/employees/1/photo?download=true');
  assert.equal([bytes, headers.get('content-type')], [PNG, 'image/png']);
  assert.match(headers.get('content-disposition'), encodeURIComponent('照片.png'));
  assert.is((await mvc.get('/employees/1/photo', { headers: { 'if-none-match': headers.get('etag') } })).status, 304);
});

test('a photo outlasts an edit, and goes when it is removed or its person is', async () => {
  const { mvc } = await signedIn();
  const photoStatusAfter = async (form, files = {}) => {
    assert.is((await mvc.post('/admin/employees/1', { form, files })).status, 302);
    return (await mvc.get('/employees/1/photo')).status;
  };
  assert.is(await photoStatusAfter(change, { photo }), 200);
  assert.is(await photoStatusAfter(change), 200);
  assert.is(await photoStatusAfter({ ...change, removePhoto: 'on' }), 404);
  assert.is(await photoStatusAfter({ ...change, removePhoto: 'on' }, { photo }), 200);
  assert.is(await photoStatusAfter({ _method: 'DELETE' }), 404);
  assert.is((await mvc.get('/employees/1')).status, 404);
});

test('a file that is no image, or is too large, is refused and nothing is saved', async () => {
  const { mvc } = await signedIn();
  const upload = (...content) =>
    mvc.post('/admin/employees', { form: ZOE, files: { photo: new File(content, 'a.png', { type: 'image/png' }) } });
  const messagesOf = ({ bindingErrors }) => bindingErrors.map(({ field, message }) => `${field}: ${message}`);
  assert.equal(messagesOf(await upload('<svg/>')), ['photo: This file is not a PNG, JPEG or WebP image.']);
  assert.equal(messagesOf(await upload(PNG, new Uint8Array(2 ** 21))), ['photo: This photo is larger than 2 MB.']);
  const huge = await upload(new Uint8Array(21 * 2 ** 20));
  assert.equal([huge.status, huge.viewName], [413, 'error']);
  assert.is((await mvc.get('/')).model.results.total, 22);
});

test('a form from another site is refused', async () => {
  const { mvc } = await signedIn();
  const headers = { origin: 'https://other.example' };
  const { status, viewName } = await mvc.post('/admin/employees/1', { form: { _method: 'DELETE' }, headers });
  assert.equal([status, viewName], [403, 'error']);
  assert.is((await mvc.get('/employees/1')).status, 200);
});

test.run();
