// An app must not be able to tell a request that came straight from Node from one that came through `app.fetch`. So the
// runner runs a file that has called `app.request` a second time, and then that method sends over a socket to `serve`.
import { Agent, request as httpRequest } from 'node:http';
import { Readable } from 'node:stream';
import { serve } from 'hono-webmvc/node';
import { waysIn } from '../../scripts/test/ways-in.mjs';

const StandardResponse = Response;
const StandardRequest = Request;
const OF_THE_CONNECTION = ['connection', 'keep-alive', 'transfer-encoding', 'date'];

/** `inProcess(test)(title, check)` declares a test for the first run alone. Say why a socket cannot answer alike. */
export const inProcess = (test) => (title: string, check) => waysIn.isOverSocket || test(title, check);

/** Spares the calling file its second run. For one that makes thousands of requests, or is not about requests. */
export function inProcessOnly() {
  waysIn.isInProcessOnly = true;
}

function toResponse(incoming, method: string) {
  const headers = new Headers();
  for (const [name, values] of Object.entries(incoming.headersDistinct))
    if (!OF_THE_CONNECTION.includes(name)) for (const value of values) headers.append(name, value);
  const isEmpty = method === 'HEAD' || [204, 205, 304].includes(incoming.statusCode);
  const hasBody = !isEmpty && headers.get('content-length') !== '0';
  if (!hasBody) incoming.resume();
  return new StandardResponse(hasBody ? Readable.toWeb(incoming) : null, { status: incoming.statusCode, headers });
}

/** Not through fetch, which would add headers, refuse others, and decode the answer. */
async function send(request: Request, isStreamed: boolean, to: { port: string; agent: Agent }) {
  const { method, signal } = request;
  const { host, origin } = new URL(request.url);
  const path = request.url.slice(origin.length).replace(/#.*/, '');
  const whole = request.body && !isStreamed ? Buffer.from(await request.arrayBuffer()) : undefined;
  const headers = { host, ...(whole && { 'content-length': whole.length }), ...Object.fromEntries(request.headers) };
  return new Promise((resolve, reject) => {
    const outgoing = httpRequest({ ...to, host: '127.0.0.1', method, path, headers, signal });
    outgoing.on('error', reject).on('response', (incoming) => resolve(toResponse(incoming, method)));
    if (!isStreamed) return outgoing.end(whole);
    outgoing.flushHeaders();
    Readable.fromWeb(request.body)
      .on('error', (error) => outgoing.destroy(error))
      .pipe(outgoing);
  });
}

async function listen(app) {
  const server = await serve(app, { port: 0, hostname: '127.0.0.1', shutdownTimeout: 0, handleSignals: false });
  if (app.log?.infos.at(-1)?.startsWith('Listening on')) app.log.infos.pop();
  const agent = new Agent({ keepAlive: true });
  waysIn.afterFile.push(() => {
    agent.destroy();
    return server.close();
  });
  return { port: new URL(server.url).port, agent };
}

const adapted = new WeakSet();

/** Makes `app.request` take the way in whose turn it is. Bindings and https exist only in process. */
export function takingBothWays(app) {
  if (adapted.has(app)) return app;
  adapted.add(app);
  const throughFetch = app.request;
  let listening: ReturnType<typeof listen>;
  app.request = (input, init, ...bindings) => {
    waysIn.hasRequested = true;
    const url = /^https?:/.test(input.url ?? input) ? input : `http://localhost/${input.replace(/^\//, '')}`;
    if (!waysIn.isOverSocket || bindings.length > 0 || /^https:/.test(url.url ?? url))
      return throughFetch(input, init, ...bindings);
    listening ??= listen(app);
    return listening.then((to) => send(new StandardRequest(url, init), init?.body instanceof ReadableStream, to));
  };
  return app;
}
