import { type Awaitable, mapInOrder } from '../support/awaitable.js';
import type { Class } from '../support/classes.js';
import { byOrder, UNORDERED } from '../support/collections.js';
import { StartupError } from '../support/startup-error.js';
import { BeanMaker } from './bean-maker.js';
import { BeanRegistry, type ContextHost, type RegisteredBean } from './bean-registry.js';
import type { BeanScope } from './bean-scope.js';
import type { Scan, ScanSource } from './decorators.js';
import { loadDefinitions } from './definitions.js';
import type { Environment } from './environment.js';
import { currentInjector } from './injection.js';
import type { Token } from './token.js';

/** A set of beans. A dispatcher's context sees the root context's beans, but not the other way round. */
export abstract class ApplicationContext {
  /** @internal */
  protected readonly sources: (Class | Scan)[] = [];
  #parent: ApplicationContext | undefined;
  #registry: BeanRegistry | undefined;
  /** Set while the context starts. */
  #starter: BeanMaker | undefined;

  /** The root context, for a dispatcher's context. */
  get parent(): ApplicationContext | undefined {
    return this.#parent;
  }

  /** The bean for a token; throws if there is none. */
  getBean<T>(token: Token<T>): T {
    return this.getScopedBean(token, undefined);
  }

  /** Every bean for a token, the parent's included, sorted by `@Order`. */
  getBeans<T>(token: Token<T>): T[] {
    return this.registry.findAll(token).map((definition) => this.instanceOf(definition) as T);
  }

  /** Whether this context or its parent has a bean for the token. */
  containsBean(token: Token): boolean {
    return this.registry.has(token);
  }

  /** @internal */
  get registry(): BeanRegistry {
    if (this.#registry) return this.#registry;
    throw new StartupError(
      'MVC_LATE_CONFIGURATION',
      'This context has not started. Give it to a DispatcherServlet or a ContextLoaderListener, and use it after start().',
    );
  }

  /** @internal */
  get isStarted(): boolean {
    return this.#registry !== undefined;
  }

  /** @internal */
  getScopedBean<T>(token: Token<T>, request: BeanScope | undefined): T {
    const definition = this.registry.find(token);
    if (definition) return this.instanceOf(definition, request) as T;
    return new BeanMaker(request).injectorFor(this.registry, []).get(token, false) as T;
  }

  /** @internal */
  instanceOf(definition: RegisteredBean, request?: BeanScope): unknown {
    const { instances } = definition.registry.singletons;
    if (instances.has(definition)) return instances.get(definition);
    // A constructor that calls getBean is part of the chain being made, where a cycle can be seen.
    const injector = this.#starter && currentInjector();
    return injector ? injector.obtain(definition) : new BeanMaker(request).obtainFinished(definition);
  }

  /** @internal The bean, which may be one that is made asynchronously for each request. */
  prepare(definition: RegisteredBean, request: BeanScope): Awaitable<unknown> {
    return new BeanMaker(request).prepare(definition);
  }

  /** @internal The beans for a strategy, each placed by its `@Order`, else by its own `order`. */
  strategies<T extends object>(token: Token<T>): { bean: T; order: number }[] {
    const found = this.registry.findAll(token).map((definition) => {
      const bean = this.instanceOf(definition) as T & { order?: number };
      return { bean, order: definition.order === UNORDERED ? (bean.order ?? UNORDERED) : definition.order };
    });
    return found.sort(byOrder);
  }

  /** @internal */
  optionalBean<T>(token: Token<T>): T | undefined {
    const definition = this.registry.find(token);
    return definition && (this.instanceOf(definition) as T);
  }

  /** @internal */
  declares(token: Token, environment: Environment): boolean {
    return loadDefinitions(this.sources, environment).some(({ tokens }) => tokens.includes(token));
  }

  /** @internal Runs the `@Bean` methods in order, then builds the components. On failure, closes what it made. */
  async refresh(host: ContextHost, parent?: ApplicationContext): Promise<void> {
    const undeclared = new Map<Token, unknown>([...(parent ? [] : host.overrides), [ApplicationContext, this]]);
    const definitions = loadDefinitions(this.sources, host.environment);
    const registry = new BeanRegistry(definitions, undeclared, host, parent?.registry);
    const starter = new BeanMaker();
    this.#parent = parent;
    this.#registry = registry;
    this.#starter = starter;
    try {
      const singletons = registry.definitions.filter(({ scope }) => scope === 'singleton');
      const inOrder = [...singletons.filter(({ factory }) => factory), ...singletons.filter(({ factory }) => !factory)];
      await mapInOrder(inOrder, (definition) => starter.prepare(definition));
      registry.checkListedBeans();
    } catch (error) {
      await starter.settled();
      await this.close();
      throw error;
    } finally {
      this.#starter = undefined;
    }
  }

  /** @internal */
  async close(): Promise<void> {
    await this.#registry?.singletons.close(this.#registry.host.logger);
    this.#registry = undefined;
  }
}

/** The context that configuration classes and scanned components fill. */
export class AnnotationConfigWebApplicationContext extends ApplicationContext {
  constructor(...classes: Class[]) {
    super();
    this.register(...classes);
  }

  /** Adds configuration classes or components. */
  register(...classes: Class[]): this {
    return this.#add(...classes);
  }

  /** Adds the components that these modules export. */
  scan(...sources: ScanSource[]): this {
    return this.#add({ sources });
  }

  #add(...sources: (Class | Scan)[]): this {
    if (this.isStarted) {
      throw new StartupError('MVC_LATE_CONFIGURATION', 'This context has started. Add its classes before start().');
    }
    this.sources.push(...sources);
    return this;
  }
}
