import type { IncomingMessage } from 'node:http';
import { declaresBody, type ServedMessage } from './served-message.js';

const LINGER_TIME = 30_000;

export function hasUnreadBody(incoming: IncomingMessage): boolean {
  if (incoming.complete || incoming.method === 'GET' || (incoming as ServedMessage).isTaken) return false;
  return declaresBody(incoming);
}

/**
 * Discards the rest of a body that the response has left unread. Many clients send all of it before they read, and
 * would get a reset instead of their 413 if the connection closed now.
 */
export function linger(incoming: IncomingMessage): void {
  const { socket } = incoming;
  if (incoming.complete || socket.destroyed) return;
  const { destroySoon } = socket;
  let isClosing = false;
  // Node calls this right after a response that closes the connection.
  socket.destroySoon = () => {
    isClosing = true;
  };
  const timer = setTimeout(() => socket.destroy(), LINGER_TIME).unref();
  const finish = () => {
    clearTimeout(timer);
    socket.off('close', finish).destroySoon = destroySoon;
    if (isClosing) socket.destroySoon();
  };
  socket.once('close', finish);
  incoming.removeAllListeners('data').once('end', finish).resume();
}
