import { AsyncLocalStorage } from 'node:async_hooks';
import { type Awaitable, inject, Logger } from 'hono-webmvc';
import { faultIn, type Task, Transaction, type TransactionOptions } from './transaction.js';

/** By manager: the transaction that the running code is in. All share one storage, since each costs every promise. */
const storage = /* @__PURE__ */ new AsyncLocalStorage<ReadonlyMap<object, Transaction<unknown> | undefined>>();

function applicationLogger(): Logger {
  try {
    return inject(Logger);
  } catch {
    // A script or a test may make its manager with `new`, outside any context.
    return console;
  }
}

/**
 * Carries a transaction of your database client to every bean that takes part in it. A subclass says which client that
 * is, and how it begins a transaction.
 * @example
 * \@Component()
 * class Db extends TransactionManager<Sql> {
 *   protected readonly client = inject(Pool)
 *   protected begin<T>(work: (transaction: Sql) => Promise<T>) { return this.client.transaction(work) }
 * }
 */
export abstract class TransactionManager<Client> {
  /** What `current` is outside a transaction. */
  protected abstract readonly client: Client;
  readonly #logger = applicationLogger();

  /** Calls `work` in a new transaction. Commits if it resolves, and rolls back if it rejects. */
  protected abstract begin<T>(work: (transaction: Client) => Promise<T>): PromiseLike<T>;

  /** The transaction inside one, else the client. Throws in work that has outlived its transaction. */
  get current(): Client {
    const transaction = this.#transaction;
    return transaction ? transaction.client : this.client;
  }

  /** Runs `work` in a transaction, as `@Transactional()` runs a method. Any throw rolls back. */
  async run<T>(work: (transaction: Client) => Awaitable<T>, options: TransactionOptions = {}): Promise<T> {
    const fault = faultIn(options);
    if (fault) throw new TypeError(fault);
    const outer = options.propagation === 'requiresNew' ? undefined : this.#transaction;
    return outer ? outer.join(work) : this.#within(undefined, () => this.#runInNew(work));
  }

  /**
   * Runs the task once the transaction has committed, never after a rollback, and at once outside a transaction. The
   * call that began the transaction awaits it. Its failure is logged.
   * @returns a promise that never rejects, and that waits for the task only if that runs at once
   */
  async afterCommit(task: () => unknown): Promise<void> {
    const transaction = this.#transaction;
    if (transaction && !transaction.isCommitted) transaction.defer(task);
    else await this.#within(undefined, () => this.#runTask(task));
  }

  get #transaction(): Transaction<Client> | undefined {
    return storage.getStore()?.get(this) as Transaction<Client> | undefined;
  }

  #within<T>(transaction: Transaction<Client> | undefined, work: () => T): T {
    return storage.run(new Map(storage.getStore()).set(this, transaction), work);
  }

  async #runInNew<T>(work: (transaction: Client) => Awaitable<T>): Promise<T> {
    // A client may call back from its pool's own async context, which is that of some other request.
    const surroundings = new Map(storage.getStore());
    let transaction: Transaction<Client> | undefined;
    let result: T | undefined;
    const attempt = async (client: Client) => {
      // A begin() that tries again has rolled back the attempt before.
      transaction?.rollBack();
      const own = new Transaction(client);
      transaction = own;
      result = await storage.run(new Map(surroundings).set(this, own), () => own.lead(work));
      return result;
    };
    let tasks: Task[];
    try {
      await this.begin(attempt);
      if (!transaction) throw new Error('begin() returned before it had called its work. Await the work in it.');
      tasks = transaction.commit();
    } catch (error) {
      transaction?.rollBack();
      throw error;
    }
    for (const task of tasks) await this.#runTask(task);
    return result as T;
  }

  async #runTask(task: Task): Promise<void> {
    try {
      await task();
    } catch (error) {
      this.#logger.error(error, `An afterCommit task of ${this.constructor.name} failed`);
    }
  }
}
