import { type IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { type AcceptedHandshake, HANDSHAKE, type NodeHandshake, UPGRADING } from '../exchange/upgrade.js';
import { ignore } from '../support/awaitable.js';
import { listenerFor } from './node-inbound.js';
import { resolveEncodedDots, type ServableApp } from './request-listener.js';

/** Node has let go of the socket, so what its server does for a response is done here. */
function responseOn(incoming: IncomingMessage, socket: Socket): ServerResponse {
  const outgoing = new ServerResponse(incoming);
  outgoing.shouldKeepAlive = false;
  outgoing.assignSocket(socket);
  outgoing.once('finish', () => socket.destroySoon());
  return outgoing;
}

/** Takes WebSocket handshakes through the app like any request, and keeps the connections that it accepts. */
export class Handshakes {
  readonly #app: ServableApp;
  readonly #hostname: string;
  readonly #open = new Set<AcceptedHandshake>();
  #isClosing = false;

  constructor(app: ServableApp, hostname: string) {
    this.#app = app;
    this.#hostname = hostname;
  }

  readonly onUpgrade = (incoming: IncomingMessage, socket: Socket, head: Buffer): void => {
    socket.on('error', ignore);
    // An earlier request on this connection is still being answered.
    if (Reflect.get(socket, '_httpMessage')) return void socket.destroy();
    const outgoing = responseOn(incoming, socket);
    const leave = () => socket.destroy();
    socket.once('end', leave);
    const fetch = async (request: Request, env: object) => {
      const response = await this.#answer({ parts: [incoming, socket, head] }, request, env);
      if (response) socket.on('drain', () => outgoing.emit('drain')).resume();
      else socket.off('end', leave);
      // The listener must write nothing to a WebSocket. Its RESPONSE_ALREADY_SENT works only if it was loaded early.
      return response ?? new Promise<never>(ignore);
    };
    resolveEncodedDots(incoming);
    listenerFor(fetch, this.#hostname)(incoming, outgoing);
  };

  /** Closes the connections, and from now on each new one. */
  close(): void {
    this.#isClosing = true;
    for (const connection of this.#open) connection.end();
  }

  /** Undefined if the connection has become a WebSocket. */
  async #answer(handshake: NodeHandshake, request: Request, env: object): Promise<Response | undefined> {
    // On both, since a wrapper around the app may hand on only one of them.
    for (const holder of [request, env]) Reflect.set(holder, HANDSHAKE, handshake);
    const socket = handshake.parts[1] as Socket;
    try {
      const response = await this.#app.fetch(request, env as never);
      const { accepted } = handshake;
      if (!accepted || response.status !== UPGRADING || socket.destroyed) return response;
      await accepted.open(response);
      handshake.accepted = undefined;
      this.#keep(accepted, socket);
      return undefined;
    } finally {
      handshake.accepted?.end();
    }
  }

  #keep(connection: AcceptedHandshake, socket: Socket): void {
    if (this.#isClosing || socket.destroyed) return connection.end();
    this.#open.add(connection);
    socket.once('close', () => this.#open.delete(connection));
  }
}
