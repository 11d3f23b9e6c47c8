import { Controller, RequestMapping, RestController, WebRequest } from 'hono-webmvc';
import * as assert from 'uvu/assert';
import { startupErrorOf } from './app.js';

function controllerOf(stereotype, where, given) {
  const answer = given.at(-1);
  @stereotype()
  class Route {
    @RequestMapping(where, ...given.slice(0, -1))
    handle(...values) {
      return typeof answer === 'function' ? answer(...values) : answer;
    }
  }
  return Route;
}

/** A `@RestController()` with one mapping: its arguments, and last what it returns or a function that gives that. */
export const rest = (where, ...given) => controllerOf(RestController, where, given);

/** The same for a `@Controller()`. */
export const page = (where, ...given) => controllerOf(Controller, where, given);

/** A controller that answers with the pattern that matched and its variables. */
export const matchEcho = (where) =>
  rest(where, WebRequest, (request) => ({ pattern: request.bestMatchingPattern, variables: request.pathVariables }));

export const throwing = (thrown) => () => {
  throw thrown;
};

/** Hooks under which a view is its name, followed by `key=value` for each entry of the model. */
export const plainViews = {
  configureViewResolvers: (registry) =>
    registry.viewResolver({
      resolveViewName: (name) => ({
        render(model, _request, response) {
          response.write([name, ...Object.entries(model).map(([key, value]) => `${key}=${value}`)].join(' '));
        },
      }),
    }),
};

/** The status and the body, as in `200 hello`. */
export async function answerOf(app, path: string, init?: RequestInit) {
  const response = await app.request(path, init);
  return `${response.status} ${await response.text()}`.trim();
}

export async function statusOf(app, path: string, init?: RequestInit) {
  return (await app.request(path, init)).status;
}

/** Checks that this is the start-up error with the code, and that its message holds each of the texts. */
export function assertStartupError(error, code: string, ...texts: (string | RegExp)[]) {
  assert.is(error?.code, code, `Expected ${code}, and got ${error}`);
  for (const text of texts) assert.match(error.message, text, `"${error.message}" lacks ${text}`);
}

/** Checks that the app made of these parts fails to start in that way. */
export async function assertStartFails(parts, code: string, ...texts: (string | RegExp)[]) {
  assertStartupError(await startupErrorOf(parts), code, ...texts);
}

/** What the work throws or rejects with, or undefined. */
export async function failureOf(work) {
  try {
    await work();
  } catch (error) {
    return error;
  }
}
