import {
  createServer,
  type IncomingMessage,
  type OutgoingHttpHeaders,
  type RequestListener,
  Server,
  ServerResponse,
} from 'node:http';
import type { Server as NetServer } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { sleep } from '../exchange/background-work.js';
import { Connections } from './connections.js';
import { hasLatin1, sendHeadAsLatin1, withLengthLast } from './latin1-headers.js';
import { hasUnreadBody, linger } from './lingering.js';
import type { ServeSettings } from './serve-options.js';
import { ServedMessage } from './served-message.js';

/** How long an idle connection stays open after the drain begins, since a request may be on its way on it. */
const GRACE = 250;
const SWEEP_INTERVAL = 50;
const MAX_PATIENCE = 60_000;

/** An HTTP server that can stop without losing a request that it has accepted. */
export class DrainingServer {
  readonly http: Server;
  readonly #connections: Connections;
  #isDraining = false;

  constructor(
    listener: RequestListener,
    { headersTimeout, requestTimeout, sendTimeout, keepAliveTimeout }: ServeSettings,
  ) {
    const isDraining = () => this.#isDraining;
    // Decided when the head is written, so that requests already in progress also tell their clients to leave.
    class DrainAwareResponse<Request extends IncomingMessage> extends ServerResponse<Request> {
      override writeHead(status: number, second?: unknown, third?: unknown): this {
        if (isDraining()) this.shouldKeepAlive = false;
        if (hasUnreadBody(this.req)) this.prependOnceListener('finish', () => linger(this.req));
        const headers = third ?? second;
        if (!hasLatin1(headers)) return super.writeHead(status, second as string, third as OutgoingHttpHeaders);
        super.writeHead(status, withLengthLast(headers));
        sendHeadAsLatin1(this);
        return this;
      }
    }
    const limits = [headersTimeout, requestTimeout].filter((timeout) => timeout > 0);
    const options = {
      IncomingMessage: ServedMessage,
      ServerResponse: DrainAwareResponse,
      headersTimeout: headersTimeout > 0 ? Math.min(...limits) : 0,
      requestTimeout,
      keepAliveTimeout,
      // As `Headers` does. Node would keep only the first of some, such as Authorization.
      joinDuplicateHeaders: true,
      connectionsCheckingInterval: Math.ceil(Math.min(5000, ...limits.map((timeout) => timeout / 4))),
    };
    this.http = createServer(options, listener);
    this.#connections = new Connections({ sendTimeout, keepAliveTimeout });
    this.http.on('connection', (socket) => this.#connections.add(socket));
    this.http.once('close', () => this.#connections.stopSweeping());
  }

  listen(port: number, hostname: string): Promise<void> {
    return new Promise((resolve, reject) => {
      this.http.once('error', reject).listen(port, hostname, () => {
        this.http.off('error', reject);
        resolve();
      });
    });
  }

  /** Node does not count as idle a connection that has yet to send anything, such as a browser's spare one. */
  #closeIdle(): void {
    this.http.closeIdleConnections();
    for (const socket of this.#connections.sockets) if (socket.bytesRead === 0) socket.destroy();
  }

  /** Stops accepting, and waits for the open connections. From half time on it calls `hurry`; at the deadline it cuts them. */
  async drain(timeout: number, hurry: () => void): Promise<void> {
    let isClosed = false;
    // Connections that the kernel has accepted for us are picked up first; closing would reset them.
    await sleep(1);
    // Through its base class, since the HTTP server's own close() would cut idle connections at once.
    const closed = new Promise<void>((resolve) =>
      (Object.getPrototypeOf(Server.prototype) as NetServer).close.call(this.http, () => resolve()),
    );
    // Only now, or clients that are told to leave would reconnect into the backlog that closing resets.
    this.#isDraining = true;
    closed.then(() => {
      isClosed = true;
    });
    const pause = (milliseconds: number) => Promise.race([closed, sleep(milliseconds)]);
    const began = Date.now();
    while (!isClosed && Date.now() - began < timeout) {
      await pause(Math.min(SWEEP_INTERVAL, timeout));
      const elapsed = Date.now() - began;
      // Timers run before sockets are read, so after a stall a connection with a request waiting would look idle.
      await setImmediate();
      if (elapsed >= GRACE) this.#closeIdle();
      if (elapsed >= Math.min(timeout / 2, MAX_PATIENCE)) hurry();
    }
    hurry();
    await pause(SWEEP_INTERVAL);
    for (const socket of this.#connections.sockets) socket.destroy();
    await closed;
    // Stops the timer that looks for slow clients.
    this.http.close();
  }
}
