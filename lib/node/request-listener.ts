import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { nextTick } from 'node:process';
import type { Application } from '../container/application.js';
import type { Answer } from '../container/container.js';
import type { RequestTarget } from '../http/path/request-path.js';
import { attempt, isPromise } from '../support/awaitable.js';
import { memoize } from '../support/collections.js';
import { honoSideOpener, listenerFor, NodeInbound } from './node-inbound.js';
import { ServedMessage } from './served-message.js';
import { soleApplicationFinder } from './sole-application.js';

/** What `createApp` returns, or a Hono app that some are mounted in. */
export interface ServableApp {
  fetch(request: Request, env?: never): Response | Promise<Response>;
  readonly routes?: readonly { readonly handler: unknown }[];
}

const USUAL_METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];
/** A character that a URL parser would encode or act on, or what may be a dot segment. */
const NEEDS_PARSING = /[^!$%&(-;=?-[\]_a-z~]|\/\.|%2e/i;

const isPlainHost = memoize((host) => URL.canParse(`http://${host}`) && new URL(`http://${host}`).host === host);

/** The target of a request that would come out of @hono/node-server just as it went in. */
function usualTargetOf({ method = '', url = '', headers }: IncomingMessage): RequestTarget | undefined {
  if (url[0] !== '/' || NEEDS_PARSING.test(url) || !USUAL_METHODS.includes(method)) return undefined;
  if (!headers.host || !isPlainHost(headers.host)) return undefined;
  const question = url.indexOf('?');
  return question < 0
    ? { rawPath: url, query: undefined }
    : { rawPath: url.slice(0, question), query: url.slice(question + 1) };
}

/** @hono/node-server refuses `%2e%2e`, which other runtimes resolve as a URL does. */
export function resolveEncodedDots(incoming: IncomingMessage): void {
  const target = incoming.url ?? '';
  if (target[0] !== '/' || !/%2e/i.test(target) || target.includes('\\')) return;
  const { pathname, search } = new URL(`http://app${target}`);
  incoming.url = pathname + search;
}

function fail(application: Application, outgoing: ServerResponse, error: unknown): void {
  application.logger.error(error, 'A response could not be sent');
  outgoing.destroy();
}

function sendLater(answer: Promise<Answer>, inbound: NodeInbound, fail: (error: unknown) => void): void {
  answer.then((response) => attempt(() => inbound.send(response), fail), fail);
}

/**
 * While Hono would only pass a request on to the application, the request goes there directly: a Request, a context
 * and a Response cost about as much as the whole dispatch. Anything unusual takes the way through `app.fetch`.
 */
export function requestListenerFor(app: ServableApp, hostname: string): RequestListener {
  const throughHono = listenerFor((request, env) => app.fetch(request, env), hostname);
  const openHonoSide = honoSideOpener(hostname);
  const soleApplicationFor = soleApplicationFinder(app);

  const serveDirectly = (incoming: ServedMessage, outgoing: ServerResponse): boolean => {
    const target = soleApplicationFor && usualTargetOf(incoming);
    const application = target && soleApplicationFor(incoming.method as string, target.rawPath);
    const container = application?.isClosing === false ? application.container : undefined;
    const path = target && application?.pathWithinContext(target.rawPath);
    if (!target || !application || !container || path === undefined) return false;
    const inbound = new NodeInbound(incoming, outgoing, openHonoSide);
    try {
      const answer = container.serve(inbound, target, path);
      if (isPromise(answer)) sendLater(answer, inbound, (error) => fail(application, outgoing, error));
      else inbound.send(answer);
    } catch (error) {
      fail(application, outgoing, error);
    }
    return true;
  };

  const listener: RequestListener = (incoming, outgoing) => {
    // Another runtime's `node:http` may ignore the class that it was given.
    if (incoming instanceof ServedMessage && serveDirectly(incoming, outgoing)) return;
    resolveEncodedDots(incoming);
    throughHono(incoming, outgoing);
  };

  const serveWithBody = (incoming: ServedMessage, outgoing: ServerResponse) => {
    listener(incoming, outgoing);
    incoming.release();
  };

  // A small body comes with its head, and Node has taken it in by the next tick. Then no step has to wait for it.
  return (incoming, outgoing) => {
    if (!(incoming.headers['content-length'] && incoming instanceof ServedMessage)) return listener(incoming, outgoing);
    incoming.hold();
    nextTick(serveWithBody, incoming, outgoing);
  };
}
