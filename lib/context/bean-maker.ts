import { andThen, attempt, ignore, isPromise } from '../support/awaitable.js';
import { answersEveryName, classOf } from '../support/classes.js';
import { beanCycle, beanFailed, scopeMismatch, unfinishedBean } from './bean-errors.js';
import type { BeanRegistry, RegisteredBean } from './bean-registry.js';
import { type BeanScope, hooksOf } from './bean-scope.js';
import { POST_CONSTRUCT } from './decorators.js';
import { currentInjector, Held, type Injector, withInjector } from './injection.js';
import { labelOf, type Token } from './token.js';
import { weaverOf } from './weaving.js';

type Chain = readonly RegisteredBean[];

/** As in Spring, `this.pool()` in a configuration class gives the one bean, and does not make another. */
function redirectBeanMethods(instance: object, owner: RegisteredBean): void {
  for (const definition of owner.registry.madeBy(owner)) {
    const name = definition.factory?.method as string;
    if (definition.scope === 'prototype' || !(name in instance)) continue;
    const isAsync = Reflect.get(instance, name)[Symbol.toStringTag] === 'AsyncFunction';
    const value = () => {
      const injector = currentInjector() ?? new BeanMaker().injectorFor(owner.registry, []);
      return isAsync ? injector.prepare(definition).then(({ bean }) => bean) : injector.obtain(definition);
    };
    Object.defineProperty(instance, name, { value, configurable: true });
  }
}

/** A `then` alone does not make a promise: the bean itself may have one, or be a proxy that has every name. */
function isPromisedBean(result: unknown): result is Promise<unknown> {
  if (result instanceof Promise) return true;
  if (!isPromise(result) || typeof result.catch !== 'function') return false;
  // An RPC call on Workers has every name too, but says what it is.
  return !answersEveryName(result) || /RpcPromise/.test(Object.prototype.toString.call(result));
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
  async prepare(definition: RegisteredBean, chain: Chain = []): Promise<Held> {
    const scope = this.#scopeOf(definition, chain);
    if (scope?.instances.has(definition)) return new Held(scope.instances.get(definition));
    const path = this.#extend(chain, definition);
    const values: unknown[] = [];
    for (const input of this.#inputsOf(definition, path))
      values.push((input instanceof Held ? input : await this.prepare(input, path)).bean);
    // One of the inputs may have injected this very bean.
    const isMade = scope?.instances.has(definition);
    const held = isMade ? new Held(scope?.instances.get(definition)) : await this.#make(definition, values, path);
    const initializing = this.#initializing;
    if (initializing) await initializing;
    if (initializing === this.#initializing) this.#initializing = undefined;
    return held;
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
        return input instanceof Held ? input.bean : this.#obtain(input, chain);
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
    const values = inputs.map((input) => (input instanceof Held ? input.bean : this.#obtain(input, path)));
    const made = this.#make(definition, values, path);
    if (made instanceof Held) return made.bean;
    this.#abandoned.push(made.catch(ignore));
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
  #inputsOf({ factory, registry }: RegisteredBean, path: Chain): (RegisteredBean | Held)[] {
    if (!factory) return [];
    return [
      factory.owner as RegisteredBean,
      ...factory.dependencies.map((token) => this.#locate(registry, token, path)),
    ];
  }

  #locate(registry: BeanRegistry, token: Token, chain: Chain): RegisteredBean | Held {
    const definition = registry.find(token, chain);
    if (definition) return definition;
    const { builtIns, requestToken } = registry.host;
    if (builtIns.has(token)) return new Held(builtIns.get(token));
    if (token === requestToken && this.#request) return new Held(this.#request.request?.value);
    if (token === requestToken) throw scopeMismatch({ label: labelOf(token) }, chain);
    throw registry.missing(token, chain);
  }

  #make(definition: RegisteredBean, [owner, ...args]: unknown[], path: Chain): Held | Promise<Held> {
    const fail = (error: unknown): never => {
      // During a request the error belongs to the exception handlers, as it is.
      throw this.#request ? error : beanFailed(error, path);
    };
    const scope = this.#scopeOf(definition, []);
    if (scope?.unfinished.has(definition)) throw unfinishedBean(definition, path.slice(0, -1));
    if (scope?.request?.hasEnded())
      throw new Error(
        `${definition.label} is request-scoped, and was asked for after its request has ended. Get it before the response ends`,
      );
    const injector = this.injectorFor(definition.registry, path);
    const adopt = (bean: unknown) => this.#adopt(definition, bean, injector, fail);
    const made = attempt(() => {
      const result = withInjector(injector, () => definition.create(owner as object, args));
      return definition.factory && isPromisedBean(result) ? Promise.resolve(result).then(adopt) : adopt(result);
    }, fail);
    if (made instanceof Held) return made;
    scope?.unfinished.add(definition);
    return made.finally(() => scope?.unfinished.delete(definition));
  }

  #adopt(definition: RegisteredBean, bean: unknown, injector: Injector, fail: (error: unknown) => never): Held {
    const scope = this.#scopeOf(definition, []);
    scope?.instances.set(definition, bean);
    // A @Bean method may hand on another bean under a second token; that one is started and closed once.
    if (this.#isOwned(bean, definition.registry)) return new Held(bean);
    scope?.own(bean, definition.label);
    if (!definition.factory) redirectBeanMethods(bean as object, definition);
    weaverOf(classOf(bean))?.weave(bean as object, definition);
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
    return new Held(bean);
  }

  #isOwned(bean: unknown, registry: BeanRegistry | undefined): boolean {
    if (!registry) return this.#request?.owns(bean) ?? false;
    return registry.singletons.owns(bean) || this.#isOwned(bean, registry.parent);
  }
}
