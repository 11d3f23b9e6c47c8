import { type Awaitable, andThen, attempt, ignore, isPromise, mapInOrder } from '../support/awaitable.js';
import { beanCycle, beanFailed, scopeMismatch, unfinishedBean } from './bean-errors.js';
import type { BeanRegistry, RegisteredBean } from './bean-registry.js';
import { type BeanScope, hooksOf } from './bean-scope.js';
import { POST_CONSTRUCT } from './decorators.js';
import { currentInjector, type Injector, withInjector } from './injection.js';
import { labelOf, type Token } from './token.js';

type Chain = readonly RegisteredBean[];

/** As in Spring, `this.pool()` in a configuration class gives the one bean, and does not make another. */
function redirectBeanMethods(instance: object, owner: RegisteredBean): void {
  for (const definition of owner.registry.madeBy(owner)) {
    const name = definition.factory?.method as string;
    if (definition.scope === 'prototype' || !(name in instance)) continue;
    const isAsync = Reflect.get(instance, name)[Symbol.toStringTag] === 'AsyncFunction';
    const value = () => {
      const injector = currentInjector() ?? new BeanMaker().injectorFor(owner.registry, []);
      return isAsync ? Promise.resolve(injector.prepare(definition)) : injector.obtain(definition);
    };
    Object.defineProperty(instance, name, { value, configurable: true });
  }
}

/** Makes beans for one purpose, a context's start or one lookup, and tracks the async work that this sets off. */
export class BeanMaker {
  readonly #request: BeanScope | undefined;
  /** The `@PostConstruct` methods still running, one after another. */
  #initializing: Promise<unknown> | undefined;
  /** Async `@Bean` methods that `inject` set off but could not wait for. Their beans still have to be closed. */
  readonly #abandoned: Promise<unknown>[] = [];

  constructor(request?: BeanScope) {
    this.#request = request;
  }

  /** The bean, once it and the beans that it lists are made and initialized. */
  prepare(definition: RegisteredBean, chain: Chain = []): Awaitable<unknown> {
    const scope = this.#scopeOf(definition, chain);
    if (scope?.instances.has(definition)) return scope.instances.get(definition);
    const path = this.#extend(chain, definition);
    const inputs = mapInOrder(this.#inputsOf(definition, path), (input) =>
      'registry' in input ? this.prepare(input, path) : input.bean,
    );
    const made = andThen(inputs, (values) =>
      // One of the inputs may have injected this very bean.
      scope?.instances.has(definition) ? scope.instances.get(definition) : this.#make(definition, values, path),
    );
    return andThen(made, (bean) =>
      andThen(this.#initializing, () => {
        this.#initializing = undefined;
        return bean;
      }),
    );
  }

  /** The bean, for a caller that cannot wait. */
  obtainFinished(definition: RegisteredBean): unknown {
    const bean = this.#obtain(definition, []);
    if (this.#initializing) throw unfinishedBean(definition, []);
    return bean;
  }

  /** Resolves when nothing that was set off is still running. */
  settled(): Promise<unknown> {
    return Promise.allSettled([this.#initializing, ...this.#abandoned]);
  }

  injectorFor(registry: BeanRegistry, chain: Chain): Injector {
    return {
      get: (token, optional) => {
        if (optional && !registry.has(token) && !(this.#request && token === registry.host.requestToken))
          return undefined;
        const input = this.#locate(registry, token, chain);
        return 'registry' in input ? this.#obtain(input, chain) : input.bean;
      },
      getAll: (token) => registry.findAll(token).map((definition) => this.#obtain(definition, chain)),
      obtain: (definition) => this.#obtain(definition, chain),
      prepare: (definition) => this.prepare(definition, chain),
    };
  }

  #obtain(definition: RegisteredBean, chain: Chain): unknown {
    const scope = this.#scopeOf(definition, chain);
    if (scope?.instances.has(definition)) return scope.instances.get(definition);
    const path = this.#extend(chain, definition);
    const inputs = this.#inputsOf(definition, path);
    const values = inputs.map((input) => ('registry' in input ? this.#obtain(input, path) : input.bean));
    const bean = this.#make(definition, values, path);
    if (!(definition.factory && isPromise(bean))) return bean;
    this.#abandoned.push(bean.catch(ignore));
    throw unfinishedBean(definition, chain);
  }

  #scopeOf(definition: RegisteredBean, chain: Chain): BeanScope | undefined {
    const { singletons } = definition.registry;
    if (definition.scope === 'singleton' || singletons.instances.has(definition)) return singletons;
    if (definition.scope === 'prototype') return undefined;
    if (!this.#request) throw scopeMismatch(definition, chain);
    return this.#request;
  }

  #extend(chain: Chain, definition: RegisteredBean): Chain {
    if (chain.includes(definition)) throw beanCycle([...chain.slice(chain.indexOf(definition)), definition]);
    return [...chain, definition];
  }

  /** For a `@Bean` method: the bean that has it, and then its arguments. */
  #inputsOf({ factory, registry }: RegisteredBean, path: Chain): (RegisteredBean | { bean: unknown })[] {
    if (!factory) return [];
    return [
      factory.owner as RegisteredBean,
      ...factory.dependencies.map((token) => this.#locate(registry, token, path)),
    ];
  }

  #locate(registry: BeanRegistry, token: Token, chain: Chain): RegisteredBean | { bean: unknown } {
    const definition = registry.find(token, chain);
    if (definition) return definition;
    const { builtIns, requestToken } = registry.host;
    if (builtIns.has(token)) return { bean: builtIns.get(token) };
    if (token === requestToken && this.#request) return { bean: this.#request.request?.value };
    if (token === requestToken) throw scopeMismatch({ label: labelOf(token) }, chain);
    throw registry.missing(token, chain);
  }

  #make(definition: RegisteredBean, [owner, ...args]: unknown[], path: Chain): Awaitable<unknown> {
    const fail = (error: unknown): never => {
      // During a request the error belongs to the exception handlers, as it is.
      throw this.#request ? error : beanFailed(error, path);
    };
    const scope = this.#scopeOf(definition, []);
    if (scope?.unfinished.has(definition)) throw unfinishedBean(definition, path.slice(0, -1));
    if (scope?.request?.hasEnded())
      throw new Error(`${definition.label} is asked for after its request has ended, and could not be closed`);
    const injector = this.injectorFor(definition.registry, path);
    const create = () => withInjector(injector, () => definition.create(owner as object, args));
    const made = attempt(() => andThen(create(), (bean) => this.#adopt(definition, bean, injector, fail)), fail);
    if (!isPromise(made)) return made;
    scope?.unfinished.add(definition);
    return made.finally(() => scope?.unfinished.delete(definition));
  }

  #adopt(definition: RegisteredBean, bean: unknown, injector: Injector, fail: (error: unknown) => never): unknown {
    const scope = this.#scopeOf(definition, []);
    scope?.instances.set(definition, bean);
    // A @Bean method may hand on another bean under a second token; that one is started and closed once.
    if (this.#isOwned(bean, definition.registry)) return bean;
    scope?.own(bean, definition.label);
    if (!definition.factory) redirectBeanMethods(bean as object, definition);
    const hooks = hooksOf(bean, POST_CONSTRUCT, true);
    // If an earlier bean's hook fails, this one's never run, and it has nothing to close.
    if (hooks.length > 0) this.#initializing?.catch(() => scope?.disown(bean));
    for (const hook of hooks) {
      const run = () => withInjector({ ...injector, isConstructed: true }, hook);
      const result = andThen(this.#initializing, () => attempt(run, fail));
      if (!isPromise(result)) continue;
      this.#initializing = result;
      result.catch(ignore);
    }
    return bean;
  }

  #isOwned(bean: unknown, registry: BeanRegistry | undefined): boolean {
    if (!registry) return this.#request?.owns(bean) ?? false;
    return registry.singletons.owns(bean) || this.#isOwned(bean, registry.parent);
  }
}
