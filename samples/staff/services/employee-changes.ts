import { Service } from 'hono-webmvc';

export interface EmployeeChange {
  readonly id: number;
  readonly kind: 'saved' | 'deleted';
}

/** A watcher that is this many changes behind misses the next ones, so that it cannot fill the memory. */
const MAX_WAITING = 100;

/** Tells whoever watches of the edits that this process has made. */
@Service()
export class EmployeeChanges {
  readonly #watchers = new Set<ReadableStreamDefaultController<EmployeeChange>>();

  publish(change: EmployeeChange): void {
    for (const watcher of this.#watchers) if ((watcher.desiredSize ?? 0) > 0) watcher.enqueue(change);
  }

  /** A stream learns at once that its reader has left. A generator would only at the next change. */
  watch(): AsyncIterable<EmployeeChange> {
    let watcher: ReadableStreamDefaultController<EmployeeChange>;
    const source: UnderlyingDefaultSource<EmployeeChange> = {
      start: (controller) => {
        watcher = controller;
        this.#watchers.add(watcher);
      },
      cancel: () => void this.#watchers.delete(watcher),
    };
    return new ReadableStream(source, { highWaterMark: MAX_WAITING });
  }
}
