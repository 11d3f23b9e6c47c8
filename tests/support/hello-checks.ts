import * as assert from 'uvu/assert';

/** Declares the tests that samples/hello passes on every runtime. `server()` has the `url`. */
export function checkHelloSample(test, server) {
  const send = (path, init?) => fetch(server().url + path, init);

  test('twenty first requests at once each get their own answer', async () => {
    const names = Array.from({ length: 20 }, (_, index) => `guest${index}`);
    const answers = await Promise.all(names.map(async (name) => (await send(`/api/hello/${name}`)).json()));
    assert.equal(
      answers,
      names.map((name) => ({ greeting: `Hello, ${name}!` })),
    );
  });

  test('pages render in their layout, with what was typed escaped', async () => {
    assert.match(await (await send('/')).text(), /<title>Welcome<\/title>.*<form action="\/hello">/s);
    const page = await send('/hello?name=%3Cb%3E&language=zh');
    assert.is(page.headers.get('content-type').toLowerCase(), 'text/html; charset=utf-8');
    assert.match(await page.text(), '<h1>你好, &lt;b&gt;!</h1>');
  });

  test('a static file has its type, a range and a 304, and a template is not one', async () => {
    const file = await send('/site.css');
    const text = await file.text();
    assert.match(file.headers.get('content-type'), /^text\/css/);
    assert.match(text, 'body');
    assert.is(await (await send('/site.css', { headers: { range: 'bytes=1-3' } })).text(), text.slice(1, 4));
    assert.is((await send('/site.css', { headers: { 'if-none-match': file.headers.get('etag') } })).status, 304);
    assert.is((await send('/views/home.eta')).status, 404);
  });

  test('an error is shown in its view, with its status', async () => {
    const response = await send('/hello?language=xx');
    assert.is(response.status, 404);
    assert.match(await response.text(), /<h1>Sorry<\/h1>.*We cannot greet in &quot;xx&quot; yet/s);
  });

  test('a refused parameter gets a problem document that names it', async () => {
    const response = await send(`/hello?name=${'x'.repeat(41)}`);
    assert.is(response.status, 400);
    assert.equal((await response.json()).errors, [{ field: 'name', code: 'too_big', message: 'Up to 40 characters' }]);
  });
}
