import { HttpMessageNotReadableException } from '../errors.js';
import type { ByteStream } from '../streams.js';

export function interruption(cause: unknown): Error {
  return new HttpMessageNotReadableException('The client stopped sending the body', { cause });
}

/** Never cancels the source: on some runtimes that closes the connection before a 413 can be sent. */
export function guardedStream(source: ByteStream | null): ByteStream {
  const reader = source?.getReader();
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>) => {
    const result = await reader?.read().catch((cause) => Promise.reject(interruption(cause)));
    if (result && !result.done) controller.enqueue(result.value);
    else controller.close();
  };
  return new ReadableStream({ pull }, { highWaterMark: 0 });
}
