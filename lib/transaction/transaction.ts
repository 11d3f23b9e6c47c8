/** The options of `TransactionManager.run`. */
export interface TransactionOptions {
  /** `'required'`, the default, joins a transaction that is under way. `'requiresNew'` always begins its own. */
  readonly propagation?: 'required' | 'requiresNew' | undefined;
}

/** A call that had joined the transaction threw, and its caller went on. `cause` is what it threw. */
export class UnexpectedRollbackException extends Error {
  override name = 'UnexpectedRollbackException';

  constructor(cause: unknown) {
    const reason = cause instanceof Error ? ` (${cause.message})` : '';
    super(
      `The transaction was rolled back, because a call that had joined it threw${reason}, although the caller caught that. To let the call fail alone, give it { propagation: 'requiresNew' }.`,
      { cause },
    );
  }
}

export type Task = () => unknown;

const PROPAGATIONS: readonly unknown[] = [undefined, 'required', 'requiresNew'];

/** What is wrong with options that the compiler has not seen, if anything is. */
export function faultIn({ propagation, ...others }: TransactionOptions): string | undefined {
  const [unknown] = Object.keys(others);
  if (unknown) return `There is no option "${unknown}". Set isolation and the like in the manager's begin().`;
  if (PROPAGATIONS.includes(propagation)) return undefined;
  return `There is no propagation "${propagation}". Use 'required' or 'requiresNew'.`;
}

/** One transaction, as all the calls that take part in it see it. */
export class Transaction<Client> {
  readonly #client: Client;
  #state: 'active' | 'ending' | 'committed' | 'rolled back' = 'active';
  #failure: { readonly error: unknown } | undefined;
  #tasks: Task[] = [];

  constructor(client: Client) {
    this.#client = client;
  }

  get client(): Client {
    if (this.#state === 'active') return this.#client;
    throw new Error(
      "The transaction in which this work began has ended. Await the work inside it, start it from afterCommit(), or give it { propagation: 'requiresNew' }.",
    );
  }

  get isCommitted(): boolean {
    return this.#state === 'committed';
  }

  /** Runs the work that the transaction was begun for. Whatever that leaves running can no longer use it. */
  async lead<T>(work: (client: Client) => T): Promise<Awaited<T>> {
    try {
      const result = await work(this.#client);
      if (this.#failure) throw new UnexpectedRollbackException(this.#failure.error);
      return result;
    } catch (error) {
      this.#failure = { error };
      throw error;
    } finally {
      if (this.#state === 'active') this.#state = 'ending';
    }
  }

  async join<T>(work: (client: Client) => T): Promise<Awaited<T>> {
    const { client } = this;
    try {
      return await work(client);
    } catch (error) {
      if (this.#state === 'active') this.#failure ??= { error };
      throw error;
    }
  }

  defer(task: Task): void {
    if (this.#state !== 'rolled back') this.#tasks.push(task);
  }

  /** Notes that `begin` has resolved, and gives the tasks that waited for that. Throws if the work did not succeed. */
  commit(): Task[] {
    if (this.#failure) throw this.#failure.error;
    if (this.#state === 'active') throw new Error('begin() returned before its work had ended. Await the work in it.');
    this.#state = 'committed';
    return this.#tasks.splice(0);
  }

  rollBack(): void {
    this.#state = 'rolled back';
    this.#tasks = [];
  }
}
