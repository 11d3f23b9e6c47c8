import { GetMapping, pathVariable, RestController, SessionStore, WebRequest } from 'hono-webmvc';
import { startApp } from '../support/app.js';
import { visitorOf } from '../support/visitor.js';
import { gate } from '../support/waiting.js';

export const KEY = 'a sample key for tests, which guards nothing';

const actions = [];

@RestController()
class ActionController {
  @GetMapping('/run/{index}', pathVariable('index'), WebRequest)
  async run(index, request) {
    await actions[index](request);
    return 'done';
  }
}

export function startSessionApp(store?, { web = [], ...parts } = {}) {
  return startApp({ web: [ActionController, ...web], overrides: store && [[SessionStore, store]], ...parts });
}

/** A visitor whose requests run the test's own functions as their handlers. */
export function clientOf(app, cookies?: Map<string, string>, prefix = '') {
  const visitor = visitorOf(app, cookies);
  const handle = (action) => visitor.request(`${prefix}/run/${actions.push(action) - 1}`);
  const change = (action) => handle(async (request) => action(await request.getSession(), request));

  /** What the function makes of the session, or undefined if there is none. */
  async function read(look) {
    let result: unknown;
    const response = await handle(async (request) => {
      const session = await request.getSession(false);
      result = session && look(session);
    });
    if (!response.ok) throw new Error(`Reading gave a ${response.status}`, { cause: app.log.errors.at(-1)?.error });
    return result;
  }

  /** Starts a request that acts on its session and then waits. Gives the function that lets it end. */
  async function hold(action) {
    const [acted, released] = [gate(), gate()];
    const response = change((session) => {
      action(session);
      acted.open();
      return released.opened;
    });
    await acted.opened;
    return () => {
      released.open();
      return response;
    };
  }

  return {
    ...visitor,
    handle,
    change,
    read,
    hold,
    set: (name: string, value: unknown) => change((session) => session.setAttribute(name, value)),
    get: (name: string) => read((session) => session.getAttribute(name)),
    /** Another client, with the cookies that this one has now. */
    copy: (target = app) => clientOf(target, new Map(visitor.cookies), prefix),
  };
}
