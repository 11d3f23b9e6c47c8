import type { Class } from '../support/classes.js';
import { byOrder, UNORDERED } from '../support/collections.js';
import { StartupError } from '../support/startup-error.js';
import { BeanMaker } from './bean-maker.js';
import { BeanRegistry, type ContextHost, type RegisteredBean } from './bean-registry.js';
import type { BeanScope } from './bean-scope.js';
import type { Scan } from './decorators.js';
import { loadDefinitions } from './definitions.js';
import type { Environment } from './environment.js';
import { currentInjector } from './injection.js';
import type { Token } from './token.js';
import { checkWoven } from './weaving.js';

export interface RefreshOptions {
  readonly parent?: BeanFactory | undefined;
  /** Classes that libraries have added, whose `@Bean` methods give way to the application's own. */
  readonly added?: readonly Class[];
}

/** The workings of one ApplicationContext: it starts the beans, finds them and closes them. */
export class BeanFactory {
  readonly #self: readonly [Token, unknown];
  readonly #sources: (Class | Scan)[] = [];
  #parent: BeanFactory | undefined;
  #registry: BeanRegistry | undefined;
  #isStarting = false;

  /** @param self the context, and the token by which its beans can inject it */
  constructor(self: readonly [Token, unknown]) {
    this.#self = self;
  }

  get context(): unknown {
    return this.#self[1];
  }

  get parent(): BeanFactory | undefined {
    return this.#parent;
  }

  get isStarted(): boolean {
    return this.#registry !== undefined;
  }

  get registry(): BeanRegistry {
    if (this.#registry) return this.#registry;
    throw new StartupError(
      'MVC_LATE_CONFIGURATION',
      'This context has not started. Give it to a DispatcherServlet or a ContextLoaderListener, and use it after start().',
    );
  }

  addSources(sources: readonly (Class | Scan)[]): void {
    if (this.isStarted) {
      throw new StartupError('MVC_LATE_CONFIGURATION', 'This context has started. Add its classes before start().');
    }
    this.#sources.push(...sources);
  }

  /** Can be asked before the start. */
  declares(token: Token, environment: Environment): boolean {
    return loadDefinitions(this.#sources, environment).some(({ tokens }) => tokens.includes(token));
  }

  getBean<T>(token: Token<T>, request?: BeanScope): T {
    const definition = this.registry.find(token);
    if (definition) return this.instanceOf(definition, request) as T;
    return new BeanMaker(request).injectorFor(this.registry, []).get(token, false) as T;
  }

  optionalBean<T>(token: Token<T>): T | undefined {
    const definition = this.registry.find(token);
    return definition && (this.instanceOf(definition) as T);
  }

  instanceOf(definition: RegisteredBean, request?: BeanScope): unknown {
    const { instances } = definition.registry.singletons;
    if (instances.has(definition)) return instances.get(definition);
    // A constructor that calls getBean is part of the chain being made, where a cycle can be seen.
    const injector = this.#isStarting && currentInjector();
    return injector ? injector.obtain(definition) : new BeanMaker(request).obtainFinished(definition);
  }

  /** The beans for a strategy, each placed by its `@Order`, else by its own `order`. */
  strategies<T extends object>(token: Token<T>): { bean: T; order: number }[] {
    const found = this.registry.findAll(token).map((definition) => {
      const bean = this.instanceOf(definition) as T & { order?: unknown };
      const own = typeof bean.order === 'number' ? bean.order : UNORDERED;
      return { bean, order: definition.order === UNORDERED ? own : definition.order };
    });
    return found.sort(byOrder);
  }

  /** Runs the `@Bean` methods in order, then builds the components. On failure, closes what it made. */
  async refresh(host: ContextHost, { parent, added = [] }: RefreshOptions): Promise<void> {
    const undeclared = new Map<Token, unknown>([...(parent ? [] : host.overrides), this.#self]);
    const definitions = loadDefinitions(this.#sources, host.environment, added);
    const registry = new BeanRegistry(definitions, undeclared, host, parent?.registry);
    const maker = new BeanMaker();
    this.#parent = parent;
    this.#registry = registry;
    this.#isStarting = true;
    try {
      const singletons = registry.definitions.filter(({ scope }) => scope === 'singleton');
      for (const definition of singletons) if (definition.factory) await this.#start(definition, maker);
      for (const definition of singletons) if (!definition.factory) await this.#start(definition, maker);
      registry.checkListedBeans();
      await checkWoven(registry);
    } catch (error) {
      await maker.settled();
      await this.close();
      throw error;
    } finally {
      this.#isStarting = false;
    }
  }

  /** @param patience how many milliseconds each bean may take */
  async close(patience?: number): Promise<void> {
    await this.#registry?.singletons.close(this.#registry.host.logger, patience);
    this.#registry = undefined;
  }

  #start(definition: RegisteredBean, maker: BeanMaker): Promise<unknown> {
    this.registry.host.signal.throwIfAborted();
    return maker.prepare(definition);
  }
}
