import {
  Bean,
  Configuration,
  ExceptionHandler,
  HiddenHttpMethodFilter,
  MaxUploadSizeExceededException,
  MultipartResolver,
  ResponseEntity,
  RestControllerAdvice,
  requestParam,
  StandardMultipartResolver,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { withServer } from '../support/app.js';
import { assertRefused, post, receiverOf, startHandler } from '../support/handlers.js';
import { inPieces, MULTIPART, multipartOf } from '../support/wire.js';

const Upload = requestParam('file', z.file());
const PUT_FORM = multipartOf(['name="file"; filename="a.txt"', '12345'], ['name="_method"', 'PUT']);
const withMethodFilter = { filters: [new HiddenHttpMethodFilter()], mapping: { path: '/', method: 'PUT' } };

function declaring(resolver) {
  @Configuration()
  class UploadConfig {
    @Bean(MultipartResolver)
    multipartResolver() {
      return resolver;
    }
  }
  return UploadConfig;
}

@RestControllerAdvice()
class TooLargeAdvice {
  @ExceptionHandler(MaxUploadSizeExceededException)
  tooLarge(error) {
    return ResponseEntity.status(413).body(`At most ${error.maxUploadSize} bytes`);
  }
}

test("a declared resolver's limits replace the application's, upwards and downwards", async () => {
  const limitedTo = (maxFileSize: number, limits) =>
    receiverOf(Upload, { web: [declaring(new StandardMultipartResolver({ maxFileSize }))], limits });
  assertRefused(await (await limitedTo(4, {}))(post(PUT_FORM, MULTIPART)), 413, /"file" is over the limit of 4/);
  assert.is((await (await limitedTo(5, { maxFileSize: 1 }))(post(PUT_FORM, MULTIPART))).value.size, 5);
});

test("a resolver's limit on the whole upload holds for a middleware that reads it first", async () => {
  const receive = await receiverOf(Upload, {
    web: [declaring(new StandardMultipartResolver({ maxRequestSize: 10 }))],
    filters: [(c, next) => c.req.parseBody().then(next)],
  });
  assertRefused(await receive(post(PUT_FORM, MULTIPART)), 413, /limit of 10 /);
});

test('a resolver of your own is asked once, by the method filter and the dispatcher together', async () => {
  let calls = 0;
  const resolver = {
    async resolveMultipart({ body, contentType }) {
      calls++;
      const data = await new Response(body, { headers: { 'content-type': contentType } }).formData();
      const contentOf = (value) =>
        typeof value === 'string' ? new TextEncoder().encode(value) : new File([value], 'own');
      return [...data].map(([name, value]) => ({ name, headers: {}, content: contentOf(value) }));
    },
  };
  const receive = await receiverOf(Upload, { web: [declaring(resolver)], ...withMethodFilter });
  const { value } = await receive(post(PUT_FORM, MULTIPART));
  assert.equal([value.name, await value.text(), calls], ['own', '12345', 1]);
});

for (const [who, parts] of Object.entries({ 'the dispatcher': {}, 'the method filter': withMethodFilter })) {
  test(`an exception handler renders the 413 of an upload that ${who} read`, async () => {
    const app = await startHandler([Upload], () => 'ok', {
      web: [TooLargeAdvice],
      limits: { maxFileSize: 4 },
      ...parts,
    });
    await withServer(app, async (url) => {
      for (const body of [PUT_FORM, inPieces(PUT_FORM, 16)]) {
        const response = await fetch(url, post(body, MULTIPART));
        assert.equal([response.status, await response.text()], [413, 'At most 4 bytes']);
      }
    });
  });
}

test('an upload that an interceptor refuses is never read', async () => {
  const resolver = { resolveMultipart: () => assert.unreachable() };
  const preHandle = () => new Response('Log in', { status: 401 });
  const hooks = { addInterceptors: (registry) => registry.addInterceptor({ preHandle }) };
  const app = await startHandler([Upload], () => 'ok', { web: [declaring(resolver)], hooks });
  assert.is((await app.request('/', post(PUT_FORM, MULTIPART))).status, 401);
});

test.run();
