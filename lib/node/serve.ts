import type { RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import process from 'node:process';
import { getRequestListener } from '@hono/node-server';
import type { Logger } from '../context/logger.js';
import { applicationOf } from '../servlet/application.js';
import { toError } from '../support/errors.js';
import { StartupError } from '../support/startup-error.js';
import { DrainingServer } from './draining-server.js';
import { closeOnSignal } from './signals.js';

/** The options of `serve`. Times are in milliseconds. */
export interface ServeOptions {
  /** The `PORT` variable by default, else 8080. 0 takes any free port. */
  readonly port?: number;
  /** The `HOST` variable by default, else 127.0.0.1. A container needs `0.0.0.0`. */
  readonly hostname?: string;
  /** How long closing waits for requests and streams. 10,000 by default. */
  readonly shutdownTimeout?: number;
  /** How long a client may take to send its headers. 20,000 by default; 0 is no limit. */
  readonly headersTimeout?: number;
  /** How long a client may take to send a whole request, upload included. 300,000 by default; 0 is no limit. */
  readonly requestTimeout?: number;
  /** How long a client may leave a response unread. 60,000 by default; 0 is no limit. */
  readonly sendTimeout?: number;
  /** Whether SIGTERM and SIGINT close the server and end the process. True by default. */
  readonly handleSignals?: boolean;
}

/** A server that is listening. */
export interface RunningServer {
  /** Such as `http://127.0.0.1:8080`, without the context path. */
  readonly url: string;
  /** Stops accepting, lets accepted requests finish, and then closes the app. */
  close(): Promise<void>;
}

/** What `createApp` returns, or a Hono app that one is mounted in. */
export interface ServableApp {
  fetch(request: Request, env?: never): Response | Promise<Response>;
  start?(): Promise<void>;
  close?(): Promise<void>;
}

/** The least time that work which outlives its request gets, even if the drain has used up the deadline. */
const MIN_CLOSE_TIME = 200;

function portFrom(given: number | undefined): number {
  const text = String(given ?? (process.env.PORT || 8080)).trim();
  if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text);
  throw new StartupError(
    'MVC_CANNOT_LISTEN',
    `"${text}" is not a port. Set PORT, or the port option, to a number below 65536.`,
  );
}

function cannotListen(cause: unknown, hostname: string, port: number): StartupError {
  const isTaken = (cause as NodeJS.ErrnoException).code === 'EADDRINUSE';
  const message = isTaken
    ? `Port ${port} on ${hostname} is already in use. Stop what uses it, or set PORT to another.`
    : `Listening on ${hostname}, port ${port}, failed: ${toError(cause).message}. Choose another host or port.`;
  return new StartupError('MVC_CANNOT_LISTEN', message);
}

/** @hono/node-server refuses `%2e%2e`, which other runtimes resolve as a URL does. */
function resolvingDots(listener: RequestListener): RequestListener {
  return (incoming, outgoing) => {
    const target = incoming.url ?? '';
    if (target.includes('%2') && target[0] === '/' && /%2e/i.test(target) && !target.includes('\\')) {
      const { pathname, search } = new URL(`http://app${target}`);
      incoming.url = pathname + search;
    }
    listener(incoming, outgoing);
  };
}

/**
 * A caller can catch the failure. If none does, Node would print the line of source that threw and the error's
 * members; this prints the message alone, and then ends the process as Node would have.
 */
function reportIfUncaught(error: unknown): void {
  const report = (thrown: unknown) => {
    if (thrown !== error || process.listenerCount('uncaughtException') > 0) return;
    const { message, cause, stack } = toError(error);
    console.error(
      error instanceof StartupError ? [message, (cause as Error | undefined)?.stack ?? []].flat().join('\n') : stack,
    );
    process.exit(1);
  };
  process.once('uncaughtExceptionMonitor', report);
  setTimeout(() => process.off('uncaughtExceptionMonitor', report), 1000).unref();
}

async function listen(app: ServableApp, options: ServeOptions): Promise<DrainingServer> {
  const {
    hostname = process.env.HOST || '127.0.0.1',
    headersTimeout = 20_000,
    requestTimeout = 300_000,
    sendTimeout = 60_000,
  } = options;
  const port = portFrom(options.port);
  const listener = getRequestListener((request, env) => app.fetch(request, env as never), { hostname });
  const server = new DrainingServer(resolvingDots(listener), { headersTimeout, requestTimeout, sendTimeout });
  await app.start?.();
  try {
    await server.listen(port, hostname);
    return server;
  } catch (error) {
    await app.close?.();
    throw cannotListen(error, hostname, port);
  }
}

function urlOf({ address, port }: AddressInfo): string {
  const host = address === '0.0.0.0' || address === '::' ? 'localhost' : address;
  return `http://${host.includes(':') ? `[${host}]` : host}:${port}`;
}

/** Starts the app, listens, and logs the address. If either fails, it rejects with one message that names the fix. */
export async function serve(app: ServableApp, options: ServeOptions = {}): Promise<RunningServer> {
  const server = await listen(app, options).catch((error: unknown) => {
    reportIfUncaught(error);
    throw error;
  });
  const application = applicationOf(app);
  const logger: Logger = application?.logger ?? console;
  const { shutdownTimeout = 10_000, handleSignals = true } = options;
  const url = urlOf(server.http.address() as AddressInfo);

  const shutDown = async () => {
    const deadline = Date.now() + shutdownTimeout;
    await server.drain(shutdownTimeout, () => application?.container?.work.endEventStreams());
    await (application ? application.close(Math.max(deadline - Date.now(), MIN_CLOSE_TIME)) : app.close?.());
    forgetSignals?.();
  };
  let closing: Promise<void> | undefined;
  const close = () => {
    closing ??= shutDown();
    return closing;
  };
  const forgetSignals = handleSignals ? closeOnSignal(close) : undefined;
  logger.info(`Listening on ${url}${application?.container?.servletContext.contextPath ?? ''}/`);
  return { url, close };
}
