// Small apps of one handler, for tests of what goes into a handler and what comes out of it.
import { bindingResult, Controller, ModelAttribute, RequestMapping, RestController } from 'hono-webmvc';
import * as assert from 'uvu/assert';
import { startApp } from './app.js';
import { folderWith } from './files.js';

export const FORM = 'application/x-www-form-urlencoded';
export const JSON_TYPE = 'application/json';

/** A REST controller whose one handler takes these arguments. */
export function handlerAt(mapping, args, handle) {
  @RestController()
  class OneHandler {
    @RequestMapping(mapping, ...args)
    handle(...values) {
      return handle(...values);
    }
  }
  return OneHandler;
}

/** A started app with that handler at `/`, or at `parts.mapping`. */
export function startHandler(args, handle, { mapping = '/', web = [], ...parts } = {}) {
  return startApp({ web: [handlerAt(mapping, args, handle), ...web], ...parts });
}

/** The init of a POST. A FormData needs no type. */
export function post(body, type?: string, headers = {}) {
  return { method: 'POST', body, duplex: 'half', headers: type ? { 'content-type': type, ...headers } : headers };
}

/** Gives a function that sends a request, and tells what the argument was, or what the problem document said. */
export async function receiverOf(argument, parts = {}) {
  let value: unknown;
  const keep = (given) => {
    value = given;
  };
  const app = await startHandler([argument], keep, parts);
  return async (init?, path = '/') => {
    value = undefined;
    const response = await app.request(path, init);
    if (app.log.errors.length > 0) throw app.log.errors.pop().error;
    const problem = response.ok ? {} : await response.json();
    return { value, status: response.status, detail: problem.detail, errors: problem.errors };
  };
}

export function assertRefused(received, status: number, detail: RegExp) {
  assert.is(received.status, status);
  assert.match(received.detail, detail);
}

/** Errors as `field: code`. */
export function codesOf(errors) {
  return errors.map(({ field, code }) => `${field}: ${code}`);
}

/** A superclass that puts the object, if there is one, in the model as `form`. */
function baseWith(object) {
  class WithModel {
    @ModelAttribute('form')
    form() {
      return object;
    }
  }
  return object === undefined ? class {} : WithModel;
}

/** Binds URL-encoded forms to the schema, over `base` if that is given. */
export async function formOf(schema, { base = undefined, ...parts } = {}) {
  let bound: unknown;
  @RestController()
  class FormController extends baseWith(base) {
    @RequestMapping(parts.mapping ?? '/', bindingResult('form', schema))
    bind(result) {
      bound = result;
    }
  }
  const app = await startApp({ web: [FormController], hooks: parts.hooks, root: parts.root });
  const result = async (text: string, path = '/', headers = {}) => {
    const response = await app.request(path, post(text, FORM, headers));
    if (!response.ok) throw app.log.errors.pop()?.error ?? new Error(await response.text());
    return bound;
  };
  const errors = async (text: string) => {
    const { fieldErrors, globalErrors } = await result(text);
    return codesOf([...fieldErrors, ...globalErrors]);
  };
  const value = async (text: string, ...rest) => {
    const found = await result(text, ...rest);
    assert.equal(codesOf([...found.fieldErrors, ...found.globalErrors]), []);
    return found.value;
  };
  return { result, errors, value };
}

/** Shows the template for a form that starts as `base`: at once for a GET, and after binding for a POST. */
export async function pageOf(
  schema,
  template: string,
  { base = undefined, hooks = undefined, check = undefined } = {},
) {
  @Controller()
  class PageController extends baseWith(base) {
    @RequestMapping({ path: '/', method: 'GET' })
    show() {
      return 'page';
    }

    @RequestMapping({ path: '/', method: 'POST' }, bindingResult('form', schema))
    submit(result) {
      check?.(result);
      return 'page';
    }
  }
  const app = await startApp({ web: [PageController], hooks, root: folderWith({ 'views/page.eta': template }) });
  return async (text?: string) => {
    const response = await app.request('/', text === undefined ? undefined : post(text, FORM));
    return { status: response.status, text: await response.text() };
  };
}

/** The response to a GET, from a handler that returns the value. */
export async function responseTo(value, headers = {}, { path = '/', method = 'GET', ...parts } = {}) {
  return (await startHandler([], () => value, parts)).request(path, { method, headers });
}

/** The status, the type and the text of that response. */
export async function answerTo(...args: Parameters<typeof responseTo>) {
  const response = await responseTo(...args);
  return [response.status, response.headers.get('content-type'), await response.text()];
}
