import {
  GetMapping,
  inject,
  PostMapping,
  RequestMapping,
  ResponseEntity,
  RestController,
  requestBody,
  runInterceptorsOf,
  StartupError,
  type Token,
  WebRequest,
  WebResponse,
} from 'hono-webmvc';
import { ApiResponse } from 'hono-webmvc/openapi';
import { browserModuleFor } from './browser-module.js';
import { ClassBuilder } from './class-builder.js';
import { asJson, misuse, narrow, type RemoteMethod, toRemoteMethod } from './exposure.js';
import { ItemStream } from './item-stream.js';
import { checkOrigin } from './origin.js';
import type { RemoteController, RemoteMethods } from './types.js';

const JSON_TYPE = 'application/json';
const LINES_TYPE = 'application/x-ndjson';

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof Object(value)[Symbol.asyncIterator] === 'function';
}

async function answerWith(result: unknown, method: RemoteMethod, request: WebRequest): Promise<ResponseEntity> {
  if (isAsyncIterable(result)) {
    await runInterceptorsOf(result);
    const stream = new ItemStream(result, method, request);
    await stream.begin();
    const headers = { 'cache-control': 'no-cache, no-transform', 'x-accel-buffering': 'no' };
    return ResponseEntity.ok(stream).contentType(LINES_TYPE).headers(headers);
  }
  const sent = await narrow(method, result);
  return sent === undefined ? ResponseEntity.noContent() : ResponseEntity.ok(asJson(sent)).contentType(JSON_TYPE);
}

function handlerFor(method: RemoteMethod) {
  return async (args: unknown[], bean: object, request: WebRequest, response: WebResponse) => {
    checkOrigin(request, response);
    const result = await Reflect.get(bean, method.name).apply(bean, await method.args.complete(args));
    return answerWith(result, method, request);
  };
}

/** As far as the start can tell. A method that is no generator may return an iterator all the same, and then streams. */
function usualTypeOf(token: Token, name: string): string {
  const method = (token as { prototype?: Record<string, object> }).prototype?.[name];
  return Reflect.get(Object(method), Symbol.toStringTag) === 'AsyncGeneratorFunction' ? LINES_TYPE : JSON_TYPE;
}

function addCall(builder: ClassBuilder, token: Token, method: RemoteMethod): void {
  const { name, args, returns } = method;
  const where = { path: `/${name}`, consumes: JSON_TYPE, produces: usualTypeOf(token, name) };
  const mapping = PostMapping(where, requestBody(args.schema), token, WebRequest, WebResponse);
  builder.addMethod(name, handlerFor(method), mapping, ...(returns ? [ApiResponse({ schema: returns })] : []));
}

/** A method that the class lacks may be in a field, so the bean itself is asked, unless only a request can have it. */
function checkMethods(token: Token, names: readonly string[], owner: string): void {
  const missingFrom = (holder: unknown) => names.find((name) => typeof Object(holder)[name] !== 'function');
  let missing = missingFrom(Reflect.get(token, 'prototype'));
  try {
    missing &&= missingFrom(inject(token));
  } catch (error) {
    if (error instanceof StartupError && error.code === 'MVC_SCOPE_MISMATCH') return;
    throw error;
  }
  if (missing) throw misuse(`The bean of ${owner} has no method ${missing}. Correct the name, or remove it.`);
}

/**
 * A controller through which a browser, or `createClient`, calls the listed methods of a bean. Each has a schema for
 * each of its parameters, and with `returns` one for what may leave.
 * @example
 * export const RemoteEmployees = remote('/remote/employees', EmployeeService, {
 *   search: [Search],
 *   get: { args: [z.int()], returns: PublicEmployee },
 *   watch: [],
 * })
 */
export function remote<Bean, const Methods extends RemoteMethods<Bean, Methods>>(
  path: string,
  bean: Token<Bean>,
  methods: Methods,
): RemoteController<Bean, Methods> {
  const owner = `remote('${path}')`;
  if (!bean)
    throw misuse(
      `${owner} is given no bean. That happens when the bean's file and this one import each other. Remove one of those imports.`,
    );
  const names = Object.keys(methods);
  const builder = new ClassBuilder(`Remote${Reflect.get(bean, typeof bean === 'function' ? 'name' : 'label')}`, () =>
    checkMethods(bean, names, owner),
  );
  for (const name of names) addCall(builder, bean, toRemoteMethod(name, Reflect.get(Object(methods), name), owner));
  const module = browserModuleFor(names);
  builder.addMethod('client.js', () => module, GetMapping({ path: '/client.js', produces: 'text/javascript' }));
  return builder.build(RestController(), RequestMapping(path)) as RemoteController<Bean, Methods>;
}
