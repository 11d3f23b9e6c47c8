import type { WatchedStream } from '../http/streams.js';

type OpenStream = Pick<WatchedStream, 'end'>;

export const POLL_INTERVAL = 5;

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** What is still going on in an application, so that its beans can be closed last. */
export class BackgroundWork {
  #pending = 0;
  /** The open response streams. One that would not end by itself, as one of events, has a way to make it. */
  readonly #streams = new Map<OpenStream, (() => void) | undefined>();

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

  addStream(stream: OpenStream, hurry: (() => void) | undefined): void {
    this.#streams.set(stream, hurry);
  }

  removeStream(stream: OpenStream): void {
    this.#streams.delete(stream);
  }

  endEventStreams(): void {
    for (const hurry of this.#streams.values()) hurry?.();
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
