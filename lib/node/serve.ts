import type { AddressInfo } from 'node:net';
import { findTargetHandler } from 'hono/utils/handler';
import type { Application } from '../container/application.js';
import { applicationOf } from '../container/application-mark.js';
import { ignore } from '../support/awaitable.js';
import { toError } from '../support/errors.js';
import { StartupError } from '../support/startup-error.js';
import { DrainingServer } from './draining-server.js';
import { Handshakes } from './handshakes.js';
import { requestListenerFor, type ServableApp } from './request-listener.js';
import { type ServeOptions, type ServeSettings, settingsFrom } from './serve-options.js';
import { closeOnSignal } from './signals.js';

/** A server that is listening. */
export interface RunningServer {
  /** Such as `http://127.0.0.1:8080`, without the context path. */
  readonly url: string;
  /** Stops accepting, lets accepted requests finish, and then closes the app. */
  close(): Promise<void>;
}

/** The least time that work which outlives its request gets, even if the drain has used up the deadline. */
const MIN_CLOSE_TIME = 200;
/** The least time that each bean gets to close. */
const MIN_PATIENCE = 2000;

function cannotListen(cause: unknown, hostname: string, port: number): StartupError {
  const isTaken = (cause as NodeJS.ErrnoException).code === 'EADDRINUSE';
  const message = isTaken
    ? `Port ${port} on ${hostname} is already in use. Stop what uses it, or set PORT to another.`
    : `Listening on ${hostname}, port ${port}, failed: ${toError(cause).message}. Choose another host or port.`;
  return new StartupError('MVC_CANNOT_LISTEN', message);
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

/** The app's own, or those that are mounted in it. */
function applicationsIn({ routes = [] }: ServableApp): Application[] {
  return [...new Set(routes.flatMap(({ handler }) => applicationOf(findTargetHandler(handler as () => void)) ?? []))];
}

async function closeAll(applications: readonly Application[], deadline: number, { shutdownTimeout }: ServeSettings) {
  const patience = Math.max(shutdownTimeout / 2, MIN_PATIENCE);
  for (const application of applications.toReversed())
    await application.close(Math.max(deadline - Date.now(), MIN_CLOSE_TIME), patience);
}

async function open(app: ServableApp, options: ServeOptions) {
  const settings = settingsFrom(options);
  const { port, hostname, shutdownTimeout, handleSignals } = settings;
  const applications = applicationsIn(app);
  const server = new DrainingServer(requestListenerFor(app, hostname), settings);
  const handshakes = new Handshakes(app, hostname);
  server.http.on('upgrade', handshakes.onUpgrade);
  let interrupted: Promise<void> | undefined;
  const interrupt = () => {
    interrupted ??= closeAll(applications, Date.now() + shutdownTimeout / 2, settings);
    return interrupted;
  };
  const forgetSignals = handleSignals ? closeOnSignal(interrupt) : undefined;
  try {
    for (const application of applications) if (!interrupted) await application.start();
    if (!interrupted)
      await server.listen(port, hostname).catch((error) => Promise.reject(cannotListen(error, hostname, port)));
    return interrupted ? untilExit() : { server, handshakes, settings, applications };
  } catch (error) {
    if (interrupted) return untilExit();
    await closeAll(applications, Date.now(), settings);
    throw error;
  } finally {
    forgetSignals?.();
  }
}

/** After a signal the process ends as soon as the apps have closed, and the program must not go on before that. */
function untilExit(): Promise<never> {
  return new Promise(ignore);
}

function urlOf({ address, port }: AddressInfo): string {
  const host = address === '0.0.0.0' || address === '::' ? 'localhost' : address;
  return `http://${host.includes(':') ? `[${host}]` : host}:${port}`;
}

/**
 * Starts the app, listens, and logs the address. If either fails, it rejects with one message that names the fix.
 * @example
 * const server = await serve(createApp(AppInitializer), { port: 8080 })
 */
export async function serve(app: ServableApp, options: ServeOptions = {}): Promise<RunningServer> {
  const { server, handshakes, settings, applications } = await open(app, options).catch((error: unknown) => {
    reportIfUncaught(error);
    throw error;
  });
  const { shutdownTimeout, handleSignals } = settings;
  const url = urlOf(server.http.address() as AddressInfo);

  const shutDown = async () => {
    const deadline = Date.now() + shutdownTimeout;
    handshakes.close();
    await server.drain(shutdownTimeout, () => {
      for (const { container } of applications) container?.deployment.work.endEventStreams();
    });
    await closeAll(applications, deadline, settings);
    forgetSignals?.();
  };
  let closing: Promise<void> | undefined;
  const close = () => {
    closing ??= shutDown();
    return closing;
  };
  const forgetSignals = handleSignals ? closeOnSignal(close) : undefined;
  const logger = applications[0]?.logger ?? console;
  logger.info(`Listening on ${url}${applicationOf(app)?.container?.deployment.settings.contextPath ?? ''}/`);
  return { url, close };
}
