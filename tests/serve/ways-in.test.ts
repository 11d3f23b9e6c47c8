// serve hands some requests to the application directly, and others through app.fetch. Nobody should be able to tell.
import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { text } from 'node:stream/consumers';
import { Hono } from 'hono';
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
import { handlerAt } from '../support/handlers.js';
import { eventually, gate } from '../support/waiting.js';
import { postHead, rawClient } from './clients.js';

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

test('routes and middleware of the app, or of a parent, come first wherever they match', async () => {
  const mark = async (c, next) => {
    await next();
    c.header('x-marked', 'yes');
  };
  const extend = (app) =>
    app
      .get('/echo/own', (c) => c.text('own'))
      .use('/echo/é/*', mark)
      .use('/plain', mark);
  const inner = () => appOf({ web: [EchoController] });
  for (const app of [extend(inner()), extend(new Hono()).route('/', inner())]) {
    await withServer(app, async (url) => {
      assert.is(await (await fetch(`${url}/echo/own`)).text(), 'own');
      for (const [path, marked] of Object.entries({ '/plain': 'yes', '/echo/%C3%A9/a': 'yes', '/echo/a': null })) {
        const response = await fetch(url + path);
        assert.equal([response.status, response.headers.get('x-marked')], [200, marked]);
        await response.text();
      }
    });
  }
});

test("a middleware cannot tell the response's headers from any other Headers", async () => {
  const exercise = (headers) => {
    headers.set('X-A', ' 1 ');
    headers.append('x-a', 2);
    headers.append('set-cookie', 'three=3');
    headers.set('x-gone', '1');
    headers.delete('X-Gone');
    const refusals = [
      ['bad name', '1'],
      ['x-b', 'a\r\nb'],
    ].map(([name, value]) => {
      try {
        return headers.set(name, value);
      } catch (error) {
        return error.name;
      }
    });
    const visited = [];
    headers.forEach((value, name) => void visited.push([name, value]));
    const read = ['X-a', 'set-cookie', 'constructor'].map((name) => [headers.has(name), headers.get(name)]);
    const lists = [[...headers], [...headers.keys()], [...headers.values()], [...new Headers(headers)], visited];
    return [headers instanceof Headers, refusals, read, lists, headers.getSetCookie()];
  };
  const seen = [];
  const middleware = async (c, next) => {
    await next();
    seen.push(exercise(new Headers(c.res.headers)), exercise(c.res.headers));
  };
  await withServer(appOf({ web: [EchoController], filters: [middleware] }), async (url) => {
    const response = await fetch(`${url}/plain`);
    assert.equal(
      [response.headers.get('x-a'), response.headers.getSetCookie().length, await response.text()],
      ['1, 2', 3, 'héllo'],
    );
  });
  assert.equal(seen[1], seen[0]);
});

test('bodies that come with their heads, one after another, are each read once, now, later or never', async () => {
  const preHandle = (request) => request.getParameter('waits') === undefined || Promise.resolve(true);
  const web = [EchoController, handlerAt('/text', [requestBody()], (body) => `<${body}>`)];
  const app = appOf({ web, hooks: { addInterceptors: (registry) => registry.addInterceptor({ preHandle }) } });
  const paths = ['/text', '/nowhere', '/text?waits', '/twice', '/echo/x/../../text', '/text'];
  const requests = paths.map((path, index) => `${postHead(path, 5)}body${index}`);
  await withServer(app, async (url) => {
    const [apart, together] = [await rawClient(url), await rawClient(url, requests.join(''))];
    const statusesOf = (client) => client.received.match(/(?<=HTTP\/1.1 )\d+/g) ?? [];
    for (const [index, request] of requests.entries()) {
      apart.socket.write(request);
      await eventually(() => statusesOf(apart).length > index);
    }
    for (const client of [apart, together]) {
      await eventually(() => client.received.endsWith('<body5>'));
      assert.equal(statusesOf(client), ['200', '404', '200', '200', '200', '200']);
      assert.equal(client.received.match(/body\d/g), ['body0', 'body2', 'body3', 'body3', 'body4', 'body5']);
      client.socket.destroy();
    }
  });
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
