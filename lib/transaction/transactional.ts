import {
  type AnnotatedMethodInfo,
  type AnnotationType,
  ApplicationContext,
  annotation,
  type ClassAnnotator,
  inject,
  Logger,
  type MethodAnnotator,
  type MethodInterceptor,
  type MethodInvocation,
  StartupError,
  type Token,
} from 'hono-webmvc';
import { faultIn, type TransactionOptions } from './transaction.js';
import { TransactionManager } from './transaction-manager.js';

type Manager = TransactionManager<unknown>;

/** The options of `@Transactional`. */
export interface TransactionalOptions extends TransactionOptions {
  /** Which `TransactionManager` bean to use, where there are several. */
  readonly manager?: Token<Manager> | undefined;
}

type Value = TransactionalOptions | undefined;

const TRANSACTIONAL: AnnotationType<Value> = annotation('Transactional', { interceptor: () => TransactionInterceptor });

/**
 * Runs an async method in a transaction, or on a class, each of its async methods and handlers. Any throw rolls back,
 * and a call inside another transaction joins that one.
 * @example
 * \@Transactional()
 * async transfer(from: number, to: number) {
 *   await this.#accounts.withdraw(from)
 *   await this.#accounts.deposit(to)
 * }
 */
export const Transactional = TRANSACTIONAL as (
  options?: TransactionalOptions,
) => ClassAnnotator & MethodAnnotator<never, Promise<unknown>>;

function isGenerator(method: unknown): boolean {
  return Object.prototype.toString.call(method).endsWith('GeneratorFunction]');
}

class TransactionInterceptor implements MethodInterceptor<Value> {
  readonly annotation = TRANSACTIONAL;
  readonly #context = inject(ApplicationContext);
  readonly #logger = inject(Logger);
  /** By the `manager` option. */
  readonly #managers = new Map<Token<Manager> | undefined, Manager>();

  invoke(call: MethodInvocation<Value>): Promise<unknown> {
    const { manager: token, propagation } = call.value ?? {};
    const manager = this.#managerFor(token, `${call.target.constructor.name}.${call.methodName}`);
    return manager.run(() => call.proceed(), { propagation });
  }

  checkMethod({ value, beanType, methodName, isIntercepted }: AnnotatedMethodInfo<Value>): void {
    const place = `${beanType.name}.${methodName}`;
    const misuse = (text: string) => new StartupError('MVC_DECORATOR_MISUSE', `@Transactional() on ${place}: ${text}`);
    if (value !== undefined && (typeof value !== 'object' || value === null))
      throw misuse('It takes options. To choose a manager, write { manager: Db }.');
    const { manager, ...options } = value ?? {};
    const fault = faultIn(options);
    if (fault) throw misuse(fault);
    if (isIntercepted && isGenerator(beanType.prototype[methodName])) {
      throw misuse(
        'A generator runs after its call has returned, and so outside the transaction. Annotate only the other methods, and call run() inside this one.',
      );
    }
    this.#managerFor(manager, place);
  }

  /** Looked up when first needed, since a manager may itself depend on a bean with transactional methods. */
  #managerFor(token: Token<Manager> | undefined, place: string): Manager {
    let manager = this.#managers.get(token);
    if (manager) return manager;
    manager = this.#find(token, place);
    this.#checkIsShared(manager, this.#find(token, place));
    this.#managers.set(token, manager);
    return manager;
  }

  #find(token: Token<Manager> | undefined, place: string): Manager {
    const found = token ? [this.#context.getBean(token)] : this.#context.getBeans<Manager>(TransactionManager);
    const [manager] = found;
    if (!manager) {
      throw new StartupError(
        'MVC_MISSING_BEAN',
        `@Transactional() on ${place} needs a TransactionManager bean. Write a @Component() that extends TransactionManager, and list it in getRootConfig().`,
      );
    }
    if (found.length > 1) {
      const names = found.map(({ constructor: type }) => type.name);
      throw new StartupError(
        'MVC_AMBIGUOUS_BEAN',
        `@Transactional() on ${place} needs one TransactionManager, but there are several: ${names.join(', ')}. Choose one: @Transactional({ manager: ${names[0]} }).`,
      );
    }
    if (typeof manager.run === 'function') return manager;
    throw new StartupError(
      'MVC_DECORATOR_MISUSE',
      `@Transactional() on ${place} names a bean that is no manager. Name one that extends TransactionManager.`,
    );
  }

  /** A repository that has another instance of the manager would work outside the transaction. */
  #checkIsShared(manager: Manager, again: Manager): void {
    const type = manager.constructor;
    if (manager !== again) {
      throw new StartupError(
        'MVC_SCOPE_MISMATCH',
        `${type.name} is a prototype, so each bean would have transactions of its own. Remove its @Scope.`,
      );
    }
    const inRoot = this.#context.parent?.getBeans<Manager>(TransactionManager) ?? [];
    if (inRoot.includes(manager) || !inRoot.some((other) => other.constructor === type)) return;
    this.#logger.warn(
      `${type.name} is in the root context and in a dispatcher's, so the root's beans stay outside the dispatcher's transactions. List it in getRootConfig() alone.`,
    );
  }
}
