// What the container, the Node server and `webSocket` need to know of each other.

import type { Awaitable } from '../support/awaitable.js';

/** Stands for 101 on the way out through the filters, since most runtimes make no `Response` with that status. */
export const UPGRADING = 204;

/**
 * Takes over the connection once the filters have let the answer stand, and gives what the server is to get.
 * @param end ends the request, which lasts as long as the connection
 */
export type Upgrade = (response: Response, end: () => Awaitable<unknown>) => Response;

/** The key under which `serve` puts a `NodeHandshake` on the request, and on the `env`, that it gives to `fetch`. */
export const HANDSHAKE = 'hono-webmvc.handshake';

/** A handshake that the application has accepted, and that middleware around the application may still refuse. */
export interface AcceptedHandshake {
  open(response: Response): Promise<void>;
  /** Closes the connection, or gives it up if it has not opened. */
  end(): void;
}

/** A request for a WebSocket, as `serve` has it. */
export interface NodeHandshake {
  /** What Node's `upgrade` event gave. */
  readonly parts: readonly [incoming: unknown, socket: unknown, head: unknown];
  accepted?: AcceptedHandshake;
}
