import { ignore, type Surroundings } from '../support/awaitable.js';

export type ByteStream = ReadableStream<Uint8Array>;

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof (value as AsyncIterable<unknown> | undefined)?.[Symbol.asyncIterator] === 'function';
}

/** Unlike a stream's own iterator, this one can be stopped while it waits for a chunk. */
function iterateStream<T>(stream: ReadableStream<T>): AsyncIterator<T> {
  const reader = stream.getReader();
  return {
    next: () => reader.read() as Promise<IteratorResult<T>>,
    return: () => reader.cancel().then(() => ({ done: true, value: undefined })),
  };
}

/** A stream that asks its source for an item only when its own reader does, and stops the source when cancelled. */
export function toByteStream<T>(
  source: AsyncIterable<T> | ReadableStream<T>,
  encode: (item: T) => Uint8Array,
  conclude?: () => Uint8Array,
): ByteStream {
  const iterator = source instanceof ReadableStream ? iterateStream(source) : source[Symbol.asyncIterator]();
  const stop = () => {
    // Not awaited: a generator that is waiting for its next item only returns after that.
    Promise.resolve(iterator.return?.()).catch(ignore);
    // A Node stream whose iteration never began keeps its file open.
    (source as { destroy?(): void }).destroy?.();
  };
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>) => {
    try {
      const { done, value } = await iterator.next();
      const bytes = done ? conclude?.() : encode(value);
      if (bytes && (!done || bytes.length > 0)) controller.enqueue(bytes);
      if (done) controller.close();
    } catch (error) {
      stop();
      throw error;
    }
  };
  return new ReadableStream({ pull, cancel: stop }, { highWaterMark: 0 });
}

export interface WatchedStream {
  readonly stream: ByteStream;
  /** Stops the source. The reader sees a normal end, or the error if one is given. */
  end(error?: Error): void;
}

/** Calls `onEnd` once, when the stream is read to its end, fails, or is cancelled. */
export function watchStream(
  source: ByteStream,
  onEnd: (failure?: { error: unknown }) => Promise<unknown>,
): WatchedStream {
  const reader = source.getReader();
  let output: ReadableStreamDefaultController<Uint8Array>;
  let ended = false;
  const finish = async (failure?: { error: unknown }) => {
    if (ended) return;
    ended = true;
    reader.cancel().catch(ignore);
    await onEnd(failure);
  };
  const pull = async () => {
    const result = await reader.read().catch(async (error: unknown) => {
      await finish({ error });
      throw error;
    });
    if (ended) return;
    if (!result.done) return output.enqueue(result.value);
    await finish();
    output.close();
  };
  const start = (controller: typeof output) => {
    output = controller;
  };
  return {
    stream: new ReadableStream({ start, pull, cancel: () => finish() }, { highWaterMark: 0 }),
    end(error) {
      if (ended) return;
      finish();
      if (error) output.error(error);
      else output.close();
    },
  };
}

/** The same bytes, from a source that is asked for them, and stopped, within the surroundings. */
export function streamWithin(source: ByteStream, within: Surroundings): ByteStream {
  const reader = source.getReader();
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>) => {
    const { done, value } = await within(() => reader.read());
    if (done) controller.close();
    else controller.enqueue(value);
  };
  return new ReadableStream({ pull, cancel: (reason) => within(() => reader.cancel(reason)) }, { highWaterMark: 0 });
}
