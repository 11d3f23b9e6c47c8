import { attempt, ignore } from '../../support/awaitable.js';
import { isPlainObject } from '../../support/classes.js';

/** One server-sent event. Data that is not a string is sent as JSON. */
export interface ServerSentEvent {
  readonly data?: unknown;
  readonly event?: string;
  readonly id?: string | number;
  /** Milliseconds that the client waits before it reconnects. */
  readonly retry?: number;
  readonly comment?: string;
}

export const EVENT_STREAM = 'text/event-stream';

export function isEventStream(contentType: string | null | undefined): boolean {
  return contentType?.startsWith(EVENT_STREAM) ?? false;
}

const EVENT_FIELDS = ['data', 'event', 'id', 'retry', 'comment'];
const LINE_BREAK = /\r\n|\r|\n/;

function isEvent(item: unknown): item is ServerSentEvent {
  if (!isPlainObject(item) || !('data' in item || 'comment' in item || 'retry' in item)) return false;
  return Object.keys(item).every((key) => EVENT_FIELDS.includes(key));
}

/** An item that is not a `ServerSentEvent` is the data of one. */
export function formatEvent(item: unknown, toJson: (value: unknown) => string): string {
  const { data, comment, ...fields } = isEvent(item) ? item : ({ data: item } as ServerSentEvent);
  const lines = comment?.split(LINE_BREAK).map((line) => `: ${line}`) ?? [];
  for (const [name, value] of Object.entries(fields)) {
    if (LINE_BREAK.test(String(value))) throw new TypeError(`The ${name} of an event cannot hold a line break`);
    if (value !== undefined) lines.push(`${name}: ${value}`);
  }
  if (data !== undefined) {
    for (const line of (typeof data === 'string' ? data : toJson(data)).split(LINE_BREAK)) lines.push(`data: ${line}`);
  }
  return `${lines.join('\n')}\n\n`;
}

/** Recognizes an emitter without naming its class, which can then be left out of a bundle that does not use it. */
export function isSseEmitter(value: object): value is SseEmitter {
  return typeof (value as SseEmitter).openEvents === 'function';
}

const MAX_WAITING_EVENTS = 1000;
/** On Workers a sender's request may end before the listener's runs again, and its promise could then not be settled. */
const EDGE_ALLOWANCE = 100;

/**
 * Returned by a handler that pushes server-sent events as they happen.
 * @example
 * \@GetMapping('/clock')
 * clock() {
 *   const emitter = new SseEmitter();
 *   const timer = setInterval(() => emitter.send({ data: Date.now() }), 1000);
 *   return emitter.onCompletion(() => clearInterval(timer));
 * }
 */
export class SseEmitter {
  readonly #closed = new AbortController();
  readonly #waiting: { item: unknown; settle(sent: boolean): void }[] = [];
  /** Set once the handler has returned the emitter. What it sent before that does not count as falling behind. */
  #maxWaiting = Number.POSITIVE_INFINITY;
  /** How many events may wait, and still count as taken. */
  #allowance = 0;
  #report: (error: unknown) => void = ignore;
  #wake: (() => void) | undefined;
  #ending: { error?: unknown } | undefined;

  /** Aborted when the stream has ended, for whatever reason. */
  get signal(): AbortSignal {
    return this.#closed.signal;
  }

  /**
   * Sends a `ServerSentEvent`, or any other value as the data of one. Resolves to true once the connection has taken
   * it, or to false if the stream has ended. A client that falls 1,000 events behind is dropped.
   */
  send(event: ServerSentEvent | unknown): Promise<boolean> {
    if (this.#waiting.length >= this.#maxWaiting) this.#close();
    if (this.#ending) return Promise.resolve(false);
    return new Promise((settle) => {
      const isTaken = this.#waiting.length < this.#allowance;
      if (isTaken) settle(true);
      this.#waiting.push({ item: event, settle: isTaken ? ignore : settle });
      this.#wake?.();
    });
  }

  /** Ends the stream after the events already sent. */
  complete(): void {
    this.#end({});
  }

  /** Breaks the connection after the events already sent, and logs the error. */
  completeWithError(error: unknown): void {
    this.#end({ error });
  }

  /** Calls back when the stream has ended, as when the client leaves. */
  onCompletion(callback: () => unknown): this {
    const run = () => void attempt(callback, (error) => this.#report(error));
    if (this.signal.aborted) run();
    else this.signal.addEventListener('abort', run);
    return this;
  }

  /** @internal */
  openEvents(report: (error: unknown) => void, isEdge: boolean): AsyncIterable<unknown> {
    this.#report = report;
    if (isEdge) this.#allowance = EDGE_ALLOWANCE;
    this.#maxWaiting = this.#waiting.length + MAX_WAITING_EVENTS;
    return { [Symbol.asyncIterator]: () => ({ next: () => this.#next(), return: async () => this.#close() }) };
  }

  async #next(): Promise<IteratorResult<unknown>> {
    while (this.#waiting.length === 0 && !this.#ending) {
      await new Promise<void>((wake) => {
        this.#wake = wake;
      });
    }
    const next = this.#waiting.shift();
    next?.settle(true);
    if (next) return { done: false, value: next.item };
    if (this.#ending && 'error' in this.#ending) throw this.#ending.error;
    return this.#close();
  }

  #end(ending: { error?: unknown }): void {
    this.#ending ??= ending;
    this.#wake?.();
  }

  #close(): IteratorResult<unknown> {
    this.#end({});
    for (const { settle } of this.#waiting.splice(0)) settle(false);
    this.#closed.abort();
    return { done: true, value: undefined };
  }
}
