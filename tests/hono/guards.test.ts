import { basicAuth } from 'hono/basic-auth';
import { bodyLimit } from 'hono/body-limit';
import { cors } from 'hono/cors';
import { csrf } from 'hono/csrf';
import { HiddenHttpMethodFilter } from 'hono-webmvc';
import * as assert from 'uvu/assert';
import { bothWays } from './both-ways.js';
import { errorPagesFor, form, passingFilter, shopWith, statusAndText, upload } from './shop.js';

const { test, run } = bothWays();

const FRIEND = 'https://friend.example';
const friendly = () => cors({ origin: FRIEND, credentials: true });
const guarded = () => basicAuth({ username: 'sample', password: 'secret' });
const authorization = `Basic ${btoa('sample:secret')}`;
const chunked = (init) => ({ ...init, body: new Blob([init.body]).stream(), duplex: 'half' });

test(
  'cors answers a preflight before a filter that asks for a login',
  () => shopWith([friendly(), guarded()]),
  async (send, app) => {
    const headers = { origin: FRIEND, 'access-control-request-method': 'PUT' };
    const response = await send('/items/1', { method: 'OPTIONS', headers });
    assert.is(response.status, 204);
    assert.is(response.headers.get('access-control-allow-origin'), FRIEND);
    assert.is(response.headers.get('vary'), 'Origin');
    assert.equal(app.events, []);
  },
);

test(
  'cors marks every kind of response, once',
  () => shopWith([passingFilter(), friendly(), passingFilter()]),
  async (send) => {
    const paths = '/items/1 /items/x /nowhere /broken /long.txt /own-response /immutable /redirect /links /stream';
    for (const path of [...paths.split(' '), '/forward?to=/items/1']) {
      const response = await send(path, { headers: { origin: FRIEND } });
      await response.arrayBuffer();
      assert.is(response.headers.get('access-control-allow-origin'), FRIEND, path);
      assert.is(response.headers.get('vary').match(/Origin/g).length, 1, path);
    }
  },
);

test(
  "cors adds to the dispatcher's Vary, and gives a stranger no permission",
  () => shopWith([friendly()]),
  async (send) => {
    const { headers } = await send('/nowhere', { headers: { origin: 'https://stranger.example' } });
    assert.is(headers.get('access-control-allow-origin'), null);
    assert.equal(headers.get('vary').split(', ').sort(), ['Accept', 'Origin']);
  },
);

test(
  'basicAuth refuses with its challenge, under the headers of the filters around it',
  () => shopWith([friendly(), guarded()]),
  async (send, app) => {
    const refused = await send('/items/1', { headers: { origin: FRIEND } });
    assert.is(await statusAndText(refused), '401 Unauthorized');
    assert.match(refused.headers.get('www-authenticate'), /^Basic realm=/);
    assert.is(refused.headers.get('access-control-allow-origin'), FRIEND);
    assert.equal([app.events, app.log.errors], [[], []]);
    assert.is(await statusAndText(await send('/items/1', { headers: { authorization } })), '200 {"id":1}');
  },
);

test(
  "an error page for 401 keeps basicAuth's challenge",
  () => shopWith([guarded()], errorPagesFor(401)),
  async (send) => {
    const response = await send('/items/1');
    assert.is(await statusAndText(response), '401 error page 401');
    assert.match(response.headers.get('www-authenticate'), /^Basic realm=/);
  },
);

test(
  'basicAuth on a URL pattern guards it against a forward and against another spelling',
  () =>
    shopWith([friendly()], {
      onStartup: (context) => context.addFilter('login', guarded()).addMappingForUrlPatterns('/items/*'),
    }),
  async (send, app) => {
    for (const path of ['/items/1', '/%69tems/1', '/forward?to=/items/1']) {
      const response = await send(path, { headers: { origin: FRIEND } });
      assert.is(await statusAndText(response), '401 Unauthorized', path);
    }
    assert.equal(app.events, []);
    assert.is(await statusAndText(await send('/forward?to=/items/1', { headers: { authorization } })), '200 {"id":1}');
  },
);

for (const order of ['before', 'after']) {
  const besideHiddenMethod = (filter) =>
    order === 'before' ? [filter, new HiddenHttpMethodFilter()] : [new HiddenHttpMethodFilter(), filter];

  test(
    `csrf ${order} HiddenHttpMethodFilter admits a form from its own origin only`,
    () => shopWith(besideHiddenMethod(csrf())),
    async (send, _app, origin) => {
      const put = async (headers) => statusAndText(await send('/items', form('_method=PUT&name=pen', headers)));
      assert.is(await put({ origin }), '200 replaced pen');
      assert.is(await put({ origin: 'https://stranger.example' }), '403 Forbidden');
      assert.is(await put({}), '403 Forbidden');
    },
  );

  test(
    `bodyLimit ${order} HiddenHttpMethodFilter limits a form, with or without Content-Length`,
    () => shopWith(besideHiddenMethod(bodyLimit({ maxSize: 100 }))),
    async (send) => {
      for (const framed of [(init) => init, chunked]) {
        assert.is(await statusAndText(await send('/items', framed(form('_method=PUT&name=pen')))), '200 replaced pen');
        assert.is((await send('/items', framed(form(`name=${'x'.repeat(100)}`)))).status, 413);
      }
    },
  );

  test(
    `bodyLimit ${order} HiddenHttpMethodFilter limits an upload`,
    () => shopWith(besideHiddenMethod(bodyLimit({ maxSize: 1000 }))),
    async (send) => {
      assert.is(await statusAndText(await send('/upload', upload('small'))), '200 small');
      assert.is((await send('/upload', upload('x'.repeat(1000)))).status, 413);
    },
  );

  test(
    `bodyLimit ${order} HiddenHttpMethodFilter leaves the app's own lower limits a 413`,
    () =>
      shopWith(besideHiddenMethod(bodyLimit({ maxSize: 10_000 })), { limits: { maxBodySize: 50, maxFileSize: 50 } }),
    async (send, app) => {
      assert.match(
        await statusAndText(await send('/items', chunked(form(`name=${'x'.repeat(60)}`)))),
        /^413 .*maxBody/,
      );
      assert.match(await statusAndText(await send('/upload', upload('x'.repeat(60)))), /^413 .*maxFileSize/);
      assert.equal(app.log.errors, []);
    },
  );
}

test(
  'bodyLimit passes on a JSON body that it had to count, and lets an error page show its refusal',
  () => shopWith([bodyLimit({ maxSize: 20 })], errorPagesFor(413)),
  async (send) => {
    const post = (body) =>
      send('/json', chunked({ method: 'POST', body, headers: { 'content-type': 'application/json' } }));
    assert.is(await statusAndText(await post('{"name":"笔"}')), '200 {"name":"笔"}');
    assert.is(await statusAndText(await post(JSON.stringify('x'.repeat(20)))), '413 error page 413');
  },
);

run();
