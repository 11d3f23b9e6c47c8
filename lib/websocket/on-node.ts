import type { WebSocket, WebSocketServer } from 'ws';
import type { NodeHandshake } from '../exchange/upgrade.js';
import { loadWs } from '../support/libraries.js';
import { ABNORMAL, type Connection, MESSAGE_OVERHEAD, toMessage, type Wire } from './connection.js';

/** Shorter than the minute for which proxies keep a quiet connection. */
const PING_INTERVAL = 25_000;
const TOO_LARGE = 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH';
const OWN_HEADERS = /^(?:connection|upgrade|content-length|transfer-encoding|sec-websocket-.*)$/;

/** A client whose network has gone sends nothing to say so. */
function dropWhenSilent(socket: WebSocket): void {
  let hasAnswered = true;
  const note = () => {
    hasAnswered = true;
  };
  const timer = setInterval(() => {
    if (!hasAnswered && !socket.isPaused) return socket.terminate();
    hasAnswered = false;
    socket.ping();
  }, PING_INTERVAL).unref();
  socket.on('pong', note).on('message', note);
  socket.once('close', () => clearInterval(timer));
}

function attach(socket: WebSocket, connection: Connection): void {
  let waitingFrames = 0;
  const countFrame = () => {
    if (socket.bufferedAmount === 0) return undefined;
    waitingFrames++;
    return () => void waitingFrames--;
  };
  const wire: Wire = {
    raw: socket,
    get backlog() {
      return socket.bufferedAmount + waitingFrames * MESSAGE_OVERHEAD;
    },
    send: (message) => socket.send(message, countFrame()),
    close(code, reason) {
      socket.resume();
      socket.close(code, reason);
    },
    terminate: () => socket.terminate(),
    setPaused: (isPaused) => (isPaused ? socket.pause() : socket.resume()),
  };
  socket.on('message', (data: Buffer, isBinary) => connection.received(isBinary ? toMessage(data) : String(data)));
  socket.on('ping', (data) => connection.checkBacklog() && socket.pong(data, false, countFrame()));
  socket.on('error', (error: Error & { code?: string }) => {
    if (error.code === TOO_LARGE) connection.closed(1009, 'The message is over maxBodySize');
    else connection.failed(error);
  });
  socket.on('close', (code, reason) => connection.closed(code, String(reason)));
  dropWhenSilent(socket);
  connection.opened(wire);
}

async function open({ parts }: NodeHandshake, response: Response, connection: Connection): Promise<void> {
  const { WebSocketServer: Server } = await loadWs();
  const server = new Server({
    noServer: true,
    clientTracking: false,
    autoPong: false,
    // To ws, 0 is no limit.
    maxPayload: Math.min(Math.max(connection.maxMessageSize, 1), 2 ** 31 - 1),
    handleProtocols: () => connection.protocol || false,
  });
  server.on('headers', (lines) => {
    for (const [name, value] of response.headers) if (!OWN_HEADERS.test(name)) lines.push(`${name}: ${value}`);
  });
  const [incoming, socket, head] = parts as unknown as Parameters<WebSocketServer['handleUpgrade']>;
  const giveUp = () => connection.closed(ABNORMAL, '');
  socket.once('close', giveUp);
  server.handleUpgrade(incoming, socket, head, (opened) => {
    socket.off('close', giveUp);
    attach(opened, connection);
  });
}

/** `serve` opens the socket when the response has also passed whatever is around the application. */
export function upgradeOnNode(handshake: NodeHandshake, response: Response, connection: Connection): Response {
  handshake.accepted = { open: (final) => open(handshake, final, connection), end: () => connection.end() };
  return response;
}
