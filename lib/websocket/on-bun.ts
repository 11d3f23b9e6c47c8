import { type Connection, type Message, toMessage, type Wire } from './connection.js';

export interface BunServer {
  upgrade(request: Request, options: { headers: Headers; data: object }): boolean;
}

interface BunSocket {
  getBufferedAmount(): number;
  /** 0 if the message was dropped. */
  send(message: Message): number;
  close(code: number, reason: string): void;
  terminate(): void;
}

function wireFor(socket: BunSocket): Wire {
  let hasDropped = false;
  return {
    raw: socket,
    get backlog() {
      return hasDropped ? Number.POSITIVE_INFINITY : socket.getBufferedAmount();
    },
    send(message) {
      // Past a limit of its own, Bun drops messages and goes on.
      hasDropped = socket.send(message) === 0 && socket.getBufferedAmount() > 0;
    },
    close: (code, reason) => socket.close(code, reason),
    terminate: () => socket.terminate(),
  };
}

export function upgradeOnBun(server: BunServer, request: Request, response: Response, connection: Connection) {
  // As Hono's own helper attaches them, so that its `websocket` handlers serve as well as the app's.
  const events = {
    onOpen: (_: unknown, { raw }: { raw: BunSocket }) => connection.opened(wireFor(raw)),
    onMessage: ({ data }: { data: Message }) => connection.received(toMessage(data)),
    onClose: ({ code, reason }: CloseEvent) => connection.closed(code, reason),
  };
  const data = { events, url: new URL(request.url), protocol: connection.protocol };
  if (server.upgrade(request, { headers: response.headers, data })) return response;
  connection.end();
  return new Response(null, { status: 400 });
}
