import { ProblemDetail, ResponseStatusException, type WebRequest } from 'hono-webmvc';
import { asJson, narrow, type RemoteMethod } from './exposure.js';

/** How long the head of the response waits for the first item, so that an early failure can still be its status. */
const HEAD_TIME = 1000;
/** How long the stream may be quiet before it sends an empty line. */
const QUIET_TIME = 5000;
const DONE = { done: true, value: undefined } as const;

type Outcome = { readonly result: IteratorResult<unknown> } | { readonly error: unknown };

function line(text: string): IteratorResult<Uint8Array> {
  return { done: false, value: new TextEncoder().encode(`${text}\n`) };
}

/** A stream's own iterator cannot be stopped while it waits for an item. */
function iterate(items: AsyncIterable<unknown>): AsyncIterator<unknown> {
  if (!(items instanceof ReadableStream)) return items[Symbol.asyncIterator]();
  const reader = items.getReader();
  // Cancelling a stream that has failed only repeats its error.
  const stop = () =>
    reader.cancel().then(
      () => DONE,
      () => DONE,
    );
  return { next: () => reader.read() as Promise<IteratorResult<unknown>>, return: stop };
}

/** A method's items as the lines of a response. It is no generator, which could not be stopped while it waits. */
export class ItemStream implements AsyncIterableIterator<unknown> {
  readonly #source: AsyncIterator<unknown>;
  readonly #method: RemoteMethod;
  readonly #request: WebRequest;
  #isAsking = false;
  #outcome: Outcome | undefined;
  #wake: (() => void) | undefined;
  #hasEnded = false;

  constructor(items: AsyncIterable<unknown>, method: RemoteMethod, request: WebRequest) {
    this.#source = iterate(items);
    this.#method = method;
    this.#request = request;
    request.signal.addEventListener('abort', () => this.#wake?.());
  }

  /** A generator runs nothing before its first item is asked for. This throws what it throws at its start. */
  async begin(): Promise<void> {
    const outcome = await this.#wait(HEAD_TIME);
    if (!outcome || 'result' in outcome) return;
    this.#stop();
    throw outcome.error;
  }

  async next(): Promise<IteratorResult<unknown>> {
    const outcome = this.#hasEnded ? undefined : await this.#wait(QUIET_TIME);
    if (this.#hasEnded) return DONE;
    // If anyone still reads, then the signal is for the server's closing.
    if (this.#request.signal.aborted) return this.#endWith(503);
    if (!outcome) return line('');
    this.#outcome = undefined;
    if ('result' in outcome) return outcome.result;
    const { error } = outcome;
    const known = error instanceof ResponseStatusException ? error : undefined;
    if (known && known.status < 500) return this.#endWith(known.status, known);
    const { servletContext, method, requestURI } = this.#request;
    servletContext.logger.error(error as Error, `${method} ${requestURI} failed while its response was streaming`);
    return this.#endWith(known?.status ?? 500);
  }

  async return(): Promise<IteratorResult<unknown>> {
    await this.#stop();
    return DONE;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  /** Undefined if the source has nothing within the time. It is asked for one item at a time, however often this is. */
  async #wait(time: number): Promise<Outcome | undefined> {
    if (this.#outcome || this.#request.signal.aborted) return this.#outcome;
    if (!this.#isAsking) this.#ask();
    let timer: ReturnType<typeof setTimeout> | undefined;
    await new Promise<void>((wake) => {
      this.#wake = wake;
      timer = setTimeout(wake, time);
    });
    clearTimeout(timer);
    return this.#outcome;
  }

  async #ask(): Promise<void> {
    this.#isAsking = true;
    try {
      const { done, value } = await this.#source.next();
      this.#outcome = { result: done ? DONE : { done: false, value: asJson(await narrow(this.#method, value)) } };
    } catch (error) {
      this.#outcome = { error };
    }
    this.#isAsking = false;
    this.#wake?.();
  }

  /** Breaking the connection could lose the items before, and would not say why. The line is no JSON, as items are. */
  #endWith(status: number, error?: ResponseStatusException): IteratorResult<unknown> {
    this.#stop();
    const errors = error?.errors?.map(({ field, code, message }) => ({ field, code, message }));
    return line(`!${JSON.stringify(new ProblemDetail(status, { detail: error?.reason, errors }))}`);
  }

  async #stop(): Promise<void> {
    this.#hasEnded = true;
    this.#wake?.();
    try {
      await this.#source.return?.();
    } catch (error) {
      this.#request.servletContext.logger.error(error as Error, `${this.#request.handler} failed to stop`);
    }
  }
}
