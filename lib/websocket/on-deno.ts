import { ABNORMAL, type Connection, type Wire } from './connection.js';

export interface DenoRuntime {
  upgradeWebSocket(request: Request): { socket: WebSocket; response: Response };
}

export function upgradeOnDeno(deno: DenoRuntime, request: Request, { headers }: Response, connection: Connection) {
  // The protocol goes with the other headers. Deno's own option fails on a list that has no spaces after its commas.
  const { socket, response } = deno.upgradeWebSocket(request);
  for (const [name, value] of headers) response.headers.append(name, value);
  const wire: Wire = {
    raw: socket,
    get backlog() {
      return socket.bufferedAmount;
    },
    send: (message) => socket.readyState === socket.OPEN && socket.send(message),
    close: (code, reason) => socket.close(code, reason),
  };
  socket.binaryType = 'arraybuffer';
  socket.addEventListener('open', () => connection.opened(wire));
  socket.addEventListener('message', ({ data }) => connection.received(data));
  socket.addEventListener('error', (event) => connection.failed((event as ErrorEvent).error));
  socket.addEventListener('close', ({ code, reason }) => connection.closed(code || ABNORMAL, reason));
  return response;
}
