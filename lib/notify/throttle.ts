/** How many notifications may be sent in a period. */
export interface ThrottleOptions {
  /** For errors of one class thrown at one place. 3 by default. */
  readonly perError?: number;
  /** For all errors of one priority together. 30 by default. */
  readonly perPriority?: number;
  /** In milliseconds. Ten minutes by default. */
  readonly period?: number;
}

const MAX_TRACKED = 1000;

/** Messages often hold ids, so they cannot tell whether two errors are the same one; the place of the throw can. */
function kindOf(error: Error, priority: string): string {
  const place = /\n\s+at .*/.exec(error.stack?.slice(error.message.length) ?? '')?.[0] ?? '';
  return `${priority} ${error.constructor.name} ${place}`;
}

export class Throttle {
  readonly #limits: Required<ThrottleOptions>;
  readonly #sent = new Map<string, number>();
  readonly #suppressed = new Map<string, number>();
  #periodEnd = 0;

  constructor({ perError = 3, perPriority = 30, period = 600_000 }: ThrottleOptions = {}) {
    this.#limits = { perError, perPriority, period };
  }

  /** Undefined if the error is to be held back, and otherwise how many like it were. */
  admit(error: Error, priority: string): number | undefined {
    const { perError, perPriority, period } = this.#limits;
    if (Date.now() >= this.#periodEnd) {
      this.#periodEnd = Date.now() + period;
      this.#sent.clear();
    }
    const kind = kindOf(error, priority);
    const [ofKind, ofPriority] = [this.#sent.get(kind) ?? 0, this.#sent.get(priority) ?? 0];
    const suppressed = this.#suppressed.get(kind) ?? 0;
    if (ofKind >= perError || ofPriority >= perPriority) {
      if (suppressed > 0 || this.#suppressed.size < MAX_TRACKED) this.#suppressed.set(kind, suppressed + 1);
      return undefined;
    }
    this.#sent.set(kind, ofKind + 1).set(priority, ofPriority + 1);
    this.#suppressed.delete(kind);
    return suppressed;
  }
}
