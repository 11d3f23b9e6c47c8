import { GetMapping, PostMapping, RestController, requestHeader } from 'hono-webmvc';
import { createOpenApiDocument } from 'hono-webmvc/openapi';
import { PreAuthorize, Secured } from 'hono-webmvc/security';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { securedApp } from './secured-app.js';

@RestController()
class Books {
  @GetMapping('/books')
  list() {}

  @PostMapping('/books', requestHeader('Authorization'))
  add() {}

  @GetMapping('/books/{id}')
  show() {}

  @GetMapping('/stock')
  @Secured('ADMIN')
  stock() {}

  @GetMapping('/loans')
  @PreAuthorize(() => true)
  loans() {}
}

test('OpenAPI gives each operation the ways to sign in that its rules and decorators ask for', async () => {
  const key = { type: 'apiKey', in: 'header', name: 'X-Key' };
  const configure = (http) => {
    http.authorize('/api/books/drafts').authenticated();
    http.authorize({ path: '/api/**', method: 'GET' }).permitAll();
    http.authorize('/**').hasRole('ADMIN');
    http
      .formLogin()
      .httpBasic()
      .authenticateWith(() => undefined);
    http.authenticateWith(() => undefined, { scheme: key });
  };
  const onStartup = (servletContext) => servletContext.getSessionCookieConfig().setName('sid');
  const { paths, components } = await createOpenApiDocument(
    securedApp(configure, { web: [Books], mappings: ['/api/*'], onStartup }),
  );
  const { cookie, ...others } = components.securitySchemes;
  assert.equal([cookie.type, cookie.in, cookie.name], ['apiKey', 'cookie', 'sid']);
  assert.equal(others, {
    basic: { type: 'http', scheme: 'basic' },
    bearer: { type: 'http', scheme: 'bearer' },
    header: key,
    authorization: { type: 'apiKey', in: 'header', name: 'Authorization' },
  });
  const ways = [{ cookie: [] }, { basic: [] }, { bearer: [] }, { header: [] }];
  assert.is(paths['/api/books'].get.security, undefined);
  assert.equal(paths['/api/stock'].get.security, ways);
  assert.equal(paths['/api/books/{id}'].get.security, [...ways, {}]);
  assert.equal(paths['/api/loans'].get.security, [...ways, {}]);
  assert.equal(paths['/api/books'].post.security.map(Object.keys), [
    ['cookie', 'authorization'],
    ['basic'],
    ['bearer'],
    ['header', 'authorization'],
  ]);
});

test.run();
