import { ignore, type Surroundings } from '../support/awaitable.js';

export type ByteStream = ReadableStream<Uint8Array>;

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof (value as AsyncIterable<unknown> | undefined)?.[Symbol.asyncIterator] === 'function';
}

/** Under this key, the generator that a wrapped method gives has a function that runs the method's interceptors. */
export const INTERCEPT = Symbol();

/**
 * An async generator runs its method interceptors when its first item is asked for. This runs them now, so that what
 * `@Secured` throws can still be a response's status. It does nothing to any other value.
 */
export function runInterceptorsOf(generator: object): Promise<unknown> | undefined {
  return (generator as { [INTERCEPT]?(): Promise<unknown> })[INTERCEPT]?.();
}

/** Unlike a stream's own iterator, this one can be stopped while it waits for a chunk. */
export function iterate<T>(source: AsyncIterable<T> | ReadableStream<T>): AsyncIterator<T> {
  if (!(source instanceof ReadableStream)) return source[Symbol.asyncIterator]();
  const reader = source.getReader();
  return {
    next: () => reader.read() as Promise<IteratorResult<T>>,
    return: () => reader.cancel().then(() => ({ done: true, value: undefined })),
  };
}

/** How long a stream may wait for its source before it sends a sign of life. Bun cuts one that is quiet for ten seconds. */
export const QUIET_TIME = 5000;

export interface StreamHooks {
  /** Gives what to send after the last item. */
  readonly conclude?: () => Uint8Array;
  /** Gives what to send, if anything, while the source is quiet. */
  readonly fill?: () => Uint8Array | undefined;
  /** Told that the source has been asked to stop before its end. The promise settles when it has. */
  readonly onStop?: (stopping: Promise<unknown>) => void;
}

/** A stream that asks its source for an item only when its own reader does, and stops the source when cancelled. */
export function toByteStream<T>(
  source: AsyncIterable<T> | ReadableStream<T>,
  encode: (item: T) => Uint8Array,
  { conclude, fill, onStop }: StreamHooks = {},
): ByteStream {
  const iterator = iterate(source);
  let timer: ReturnType<typeof setInterval> | undefined;
  const stop = () => {
    clearInterval(timer);
    // Not awaited: a generator that is waiting for its next item only returns after that.
    const stopping = Promise.resolve(iterator.return?.()).catch(ignore);
    // A Node stream whose iteration never began keeps its file open.
    (source as { destroy?(): void }).destroy?.();
    return stopping;
  };
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>) => {
    // Also with nothing to send: workerd cancels a request that has no timer and waits for another request's work.
    timer = setInterval(() => {
      const filler = controller.desiredSize === 0 && fill?.();
      if (filler) controller.enqueue(filler);
    }, QUIET_TIME);
    timer.unref?.();
    try {
      const { done, value } = await iterator.next();
      clearInterval(timer);
      const bytes = done ? conclude?.() : encode(value);
      if (bytes && (!done || bytes.length > 0)) controller.enqueue(bytes);
      if (done) controller.close();
    } catch (error) {
      stop();
      throw error;
    }
  };
  const cancel = () => {
    const stopping = stop();
    onStop?.(stopping);
  };
  return new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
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
