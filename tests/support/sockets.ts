import { text } from 'node:stream/consumers';
import { WebSocket } from 'ws';
import { eventually } from './waiting.js';

/** Opens a WebSocket. It has `status` 101, or else the status, the headers and the `body` of the refusal. */
export function openSocket(url: string, { protocols = [], ...options } = {}) {
  const socket = new WebSocket(url.replace(/^http/, 'ws'), protocols, options);
  const messages = [];
  socket.on('message', (data, isBinary) => messages.push(isBinary ? data : String(data)));
  const closed = new Promise((resolve) => socket.once('close', (code, reason) => resolve([code, String(reason)])));
  const next = async () => (await eventually(() => messages.length > 0, 'a message')) && messages.shift();
  return new Promise((resolve, reject) => {
    socket.on('error', reject);
    socket.once('upgrade', ({ headers, socket: wire }) =>
      socket.once('open', () => resolve({ status: 101, headers, socket, wire, messages, next, closed })),
    );
    socket.once('unexpected-response', async (_, response) =>
      resolve({ status: response.statusCode, headers: response.headers, body: await text(response) }),
    );
  });
}
