import type { WatchedStream } from '../http/streams.js';

type OpenStream = Pick<WatchedStream, 'end'>;

export const POLL_INTERVAL = 5;

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** What is still going on in an application, so that its beans can be closed last. */
export class BackgroundWork {
  #pending = 0;
  /** The open response streams, and whether each is one of events, which can end at any point without harm. */
  readonly #streams = new Map<OpenStream, boolean>();

  /** How many requests are in progress, and tasks that outlive theirs. */
  get pending(): number {
    return this.#pending;
  }

  begin(): void {
    this.#pending++;
  }

  finish(): void {
    this.#pending--;
  }

  track(task: Promise<unknown>): Promise<unknown> {
    this.begin();
    return task.finally(() => this.finish());
  }

  addStream(stream: OpenStream, isEvents: boolean): void {
    this.#streams.set(stream, isEvents);
  }

  removeStream(stream: OpenStream): void {
    this.#streams.delete(stream);
  }

  endEventStreams(): void {
    for (const [stream, isEvents] of this.#streams) if (isEvents) stream.end();
  }

  /** Ends the streams, and waits for the rest. False if the time ran out. */
  async drain(timeout: number): Promise<boolean> {
    const deadline = Date.now() + timeout;
    for (;;) {
      this.endEventStreams();
      for (const stream of this.#streams.keys()) stream.end(new Error('The application has closed'));
      if (this.pending === 0 || Date.now() > deadline) return this.pending === 0;
      await sleep(POLL_INTERVAL);
    }
  }
}
