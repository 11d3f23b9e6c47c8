import { appendTo, byOrder } from '../support/collections.js';
import { ambiguousBean, type Chain, missingBean } from './bean-errors.js';
import { BeanScope } from './bean-scope.js';
import type { BeanDefinition } from './definitions.js';
import type { Environment } from './environment.js';
import type { Logger } from './logger.js';
import type { Token } from './token.js';

/** What the application gives each of its contexts. */
export interface ContextHost {
  readonly environment: Environment;
  readonly logger: Logger;
  /** Replacements for beans, whichever context declares them. */
  readonly overrides: ReadonlyMap<Token, unknown>;
  /** What can be injected without being declared. */
  readonly builtIns: ReadonlyMap<Token, unknown>;
  /** What only a bean that is made during a request can inject. */
  readonly requestToken: Token;
  /** Aborted if the application is closed while it starts. */
  readonly signal: AbortSignal;
  /** The name of a child context that declares the token, for a hint. */
  holderOf(token: Token): string | undefined;
}

export interface RegisteredBean extends BeanDefinition {
  readonly registry: BeanRegistry;
}

/** The definitions of one context: which bean answers to which token. */
export class BeanRegistry {
  readonly host: ContextHost;
  readonly parent: BeanRegistry | undefined;
  readonly definitions: readonly RegisteredBean[];
  readonly hasRequestScope: boolean;
  readonly singletons = new BeanScope();
  readonly #byToken = new Map<Token, RegisteredBean[]>();
  readonly #byOwner = new Map<BeanDefinition, RegisteredBean[]>();

  /** @param undeclared beans that exist already, which declared ones take precedence over */
  constructor(
    definitions: readonly BeanDefinition[],
    undeclared: ReadonlyMap<Token, unknown>,
    host: ContextHost,
    parent: BeanRegistry | undefined,
  ) {
    this.host = host;
    this.parent = parent;
    this.definitions = definitions.map((definition) => Object.assign(definition, { registry: this }));
    this.hasRequestScope = parent?.hasRequestScope || definitions.some(({ scope }) => scope === 'request');
    for (const definition of this.definitions) {
      for (const token of new Set(definition.tokens)) appendTo(this.#byToken, token, definition);
      if (definition.factory) appendTo(this.#byOwner, definition.factory.owner, definition);
      const replaced = definition.tokens.find((token) => host.overrides.has(token));
      if (replaced) this.singletons.instances.set(definition, host.overrides.get(replaced));
    }
    for (const [token, bean] of undeclared) {
      if (!this.#byToken.has(token)) this.#byToken.set(token, [this.#existing(token, bean)]);
    }
  }

  /** The one bean for a token. This context's win over the parent's, and an exact token over a subclass. */
  find(token: Token, chain: Chain = []): RegisteredBean | undefined {
    const candidates = this.#byToken.get(token);
    if (!candidates) return this.parent?.find(token, chain);
    if (candidates.length === 1 || this.host.overrides.has(token)) return candidates[0];
    const exact = candidates.filter((candidate) => candidate.token === token);
    const [first, second] = (exact.length > 0 ? exact : [...candidates]).sort(byOrder);
    if (first?.order === second?.order) throw ambiguousBean(token, candidates, chain);
    return first;
  }

  has(token: Token): boolean {
    return this.#byToken.has(token) || (this.parent?.has(token) ?? this.host.builtIns.has(token));
  }

  /** Every bean for a token, by order. A class that both contexts hold counts once. */
  findAll(token: Token): RegisteredBean[] {
    const found = this.#withInherited((registry) => registry.#byToken.get(token) ?? []);
    return this.host.overrides.has(token) ? found.slice(0, 1) : found;
  }

  /** Every bean, of this context and its parent, that passes the test. */
  filter(test: (definition: RegisteredBean) => boolean): RegisteredBean[] {
    return this.#withInherited((registry) => registry.definitions.filter(test));
  }

  /** Adds a component that the application has not listed, under one more token, unless this context has it. */
  ensure(definition: BeanDefinition, token: Token): void {
    if (this.#byToken.get(token)?.some(({ origin }) => origin === definition.origin)) return;
    appendTo(this.#byToken, token, { ...definition, registry: this });
  }

  /** The beans of a configuration class's `@Bean` methods. */
  madeBy(owner: BeanDefinition): readonly RegisteredBean[] {
    return this.#byOwner.get(owner) ?? [];
  }

  /** A bean that is made on demand cannot be tried at start-up, but what its `@Bean` method lists can be checked. */
  checkListedBeans(): void {
    for (const definition of this.definitions.filter((candidate) => !this.singletons.instances.has(candidate))) {
      const missing = definition.factory?.dependencies.find(
        (token) => token !== this.host.requestToken && !this.has(token),
      );
      if (missing) throw this.missing(missing, [definition]);
    }
  }

  missing(token: Token, chain: Chain): Error {
    return missingBean(token, chain, this.host.holderOf(token));
  }

  #withInherited(select: (registry: BeanRegistry) => readonly RegisteredBean[]): RegisteredBean[] {
    const own = select(this);
    const inherited = this.parent ? this.parent.#withInherited(select) : [];
    const unshadowed = inherited.filter(({ origin }) => !own.some((definition) => definition.origin === origin));
    return [...own, ...unshadowed].sort(byOrder);
  }

  #existing(token: Token, bean: unknown): RegisteredBean {
    const definition: RegisteredBean = {
      token,
      tokens: [token],
      label: 'a given bean',
      scope: 'singleton',
      order: 0,
      origin: token,
      registry: this,
      create: () => bean,
    };
    this.singletons.instances.set(definition, bean);
    return definition;
  }
}
