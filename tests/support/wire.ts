// HTTP written by hand, for what fetch will not send and for clients that misbehave.
import { once } from 'node:events';
import { connect } from 'node:net';
import { eventually } from './waiting.js';

const BOUNDARY = 'sample-boundary';
export const MULTIPART = `multipart/form-data; boundary=${BOUNDARY}`;

/** The start of a part. The text is what follows `Content-Disposition: form-data; `, and may go on to more headers. */
export function partHead(headers: string | Uint8Array) {
  return bytesOf(`--${BOUNDARY}\r\nContent-Disposition: form-data; `, headers, '\r\n\r\n');
}

export function multipartOf(...parts: [headers: string | Uint8Array, content: string | Uint8Array][]) {
  return bytesOf(...parts.flatMap(([headers, content]) => [partHead(headers), content, '\r\n']), `--${BOUNDARY}--\r\n`);
}

export function bytesOf(...pieces: (string | Uint8Array | number[])[]) {
  return Buffer.concat(pieces.map((piece) => Buffer.from(piece as string)));
}

export function formDataOf(...entries: [name: string, value: string | Blob][]) {
  const data = new FormData();
  for (const [name, value] of entries) data.append(name, value);
  return data;
}

/** Bytes that do not repeat soon, so that a lost or moved chunk shows. */
export function noise(size: number) {
  return Uint8Array.from({ length: size }, (_, index) => Math.imul(index, 2654435761) >>> 24);
}

/** A body of unknown length, which arrives in pieces of this size. */
export function inPieces(bytes: Uint8Array, size: number) {
  let start = 0;
  return new ReadableStream({
    pull(controller) {
      if (start >= bytes.length) return controller.close();
      controller.enqueue(bytes.subarray(start, start + size));
      start += size;
    },
  });
}

/** Sends the head of a request to a test's own server. The body is up to the caller. */
export async function beginRequest(url: string, line: string, headers: Record<string, string | number> = {}) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  await once(socket, 'connect');
  let received = '';
  socket.on('data', (chunk) => (received += chunk.toString('latin1'))).on('error', () => {});
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
  socket.write(`${line} HTTP/1.1\r\nhost: localhost\r\n${lines.join('')}\r\n`);
  const frame = (piece: Buffer) =>
    'transfer-encoding' in headers ? bytesOf(`${piece.length.toString(16)}\r\n`, piece, '\r\n') : piece;
  return {
    socket,
    received: () => received,
    send: (piece: string | Uint8Array) => new Promise((sent) => socket.write(frame(bytesOf(piece)), sent)),
    /** All that has come, once it matches. */
    until: (pattern: RegExp) => eventually(() => pattern.test(received) && received, `a response with ${pattern}`),
  };
}
