// serve hands some requests to the application directly, and others through app.fetch. Nobody should be able to tell.
import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { text } from 'node:stream/consumers';
import {
  GetMapping,
  PostMapping,
  RequestMapping,
  RestController,
  requestBody,
  WebRequest,
  WebResponse,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { appOf, startApp, withServer } from '../support/app.js';
import { eventually, gate } from '../support/waiting.js';

@RestController()
class EchoController {
  @RequestMapping('/echo/{*rest}', WebRequest, WebResponse)
  echo(request, response) {
    const seen = [
      request.pathVariables.rest,
      request.getParameter('q'),
      request.getHeader('X-Many'),
      request.getCookie('a'),
    ];
    response.addCookie('one', '1').addCookie('two', '2');
    return [...seen, request.url, request.hono.req.path];
  }

  @GetMapping('/plain', WebResponse)
  plain(response) {
    response.addCookie('one', '1').addCookie('two', '2');
    return 'héllo';
  }

  @PostMapping('/twice', requestBody(), WebRequest)
  async twice(body, request) {
    return [body, await request.hono.req.text()];
  }
}

async function answersOf(app) {
  const requests = [
    ['GET', '/plain'],
    ['POST', '/twice', 'bödy'],
    ['POST', '/echo/a%2Fb/%E4%B8%96', 'q=from+form'],
    ['GET', "/echo/x/../y?q='a'"],
    ['GET', '/echo/%2e%2e/plain'],
    ['GET', '/echo/{a}|b?q=a%20b#fragment'],
    ['GET', '/echo/a%zz'],
    ['GET', '/plain', undefined, 'bad host'],
    ['GET', '/echo/a', undefined, 'SITE.example:80'],
  ];
  const answers = [];
  await withServer(app, async (url) => {
    for (const [method, path, body, host = 'site.example'] of requests) {
      const headers = {
        host,
        'x-many': ['1', '2'],
        cookie: 'a=b%20c',
        'content-type': 'application/x-www-form-urlencoded',
      };
      const [response] = await once(httpRequest(url, { method, path, headers, agent: false }).end(body), 'response');
      answers.push([
        response.statusCode,
        response.headers['content-type'],
        response.headers['set-cookie'],
        await text(response),
      ]);
    }
  });
  return answers;
}

test('an app answers the same whether or not it is wrapped', async () => {
  const inner = await startApp({ web: [EchoController] });
  const direct = await answersOf(appOf({ web: [EchoController] }));
  assert.equal(direct, await answersOf({ fetch: inner.fetch }));
  assert.equal(direct[0], [200, 'text/plain; charset=UTF-8', ['one=1; Path=/', 'two=2; Path=/'], 'héllo']);
  assert.is(direct[1][3], '["bödy","bödy"]');
});

test('a replaced fetch, as instrumentation makes, sees every request', async () => {
  const app = appOf({ web: [EchoController] });
  await withServer(app, async (url) => {
    const { fetch: original } = app;
    const seen = [];
    app.fetch = (request, env) => seen.push(new URL(request.url).pathname) && original(request, env);
    assert.is(await (await fetch(`${url}/plain`)).text(), 'héllo');
    assert.equal(seen, ['/plain']);
  });
});

test('a signal that is first asked for after the client has left is aborted', async () => {
  const [arrived, left] = [gate(), gate()];
  let signal: AbortSignal;
  @RestController()
  class SlowController {
    @GetMapping('/', WebRequest)
    async slow(request) {
      arrived.open();
      await left.opened;
      signal = request.signal;
    }
  }
  await withServer(appOf({ web: [SlowController] }), async (url) => {
    const client = httpRequest(url, { agent: false })
      .on('error', () => {})
      .end();
    await arrived.opened;
    client.destroy();
    // Two more exchanges, so that the server has seen the first connection close.
    for (const _ of [1, 2]) await (await fetch(`${url}/other`)).text();
    left.open();
    assert.ok((await eventually(() => signal)).aborted);
  });
});

test.run();
