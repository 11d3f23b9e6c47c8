import { setImmediate as tick } from 'node:timers/promises';
import { TransactionManager } from 'hono-webmvc/transaction';

/** A manager whose database is a list. A transaction is a list too, which joins the first when it commits. */
export class Ledger extends TransactionManager<string[]> {
  readonly client = [];
  readonly events = [];

  async begin(work) {
    const written = [];
    this.events.push('begin');
    try {
      await tick();
      const result = await work(written);
      await tick();
      this.client.push(...written);
      this.events.push('commit');
      return result;
    } catch (error) {
      this.events.push('rollback');
      throw error;
    }
  }

  write(entry: string) {
    this.current.push(entry);
  }
}

export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It did not fail')),
    (error) => error,
  );
