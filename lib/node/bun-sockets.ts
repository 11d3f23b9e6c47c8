import type { BunSocketHandlers } from '../resource/platform.js';

type Listener = (event: object, context: { readonly raw: unknown }) => unknown;

/** The form in which Hono's own helper attaches its listeners, so that either's handlers serve the sockets of both. */
function tell(socket: { readonly data: unknown }, name: string, event: object): void {
  (socket.data as { events: Record<string, Listener | undefined> }).events[name]?.(event, { raw: socket });
}

export const bunSockets: BunSocketHandlers = {
  open: (socket) => tell(socket, 'onOpen', {}),
  message: (socket, data) => tell(socket, 'onMessage', { data }),
  close: (socket, code, reason) => tell(socket, 'onClose', { code, reason }),
};
