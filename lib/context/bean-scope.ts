import type { Annotation } from '../support/annotations.js';
import type { Awaitable } from '../support/awaitable.js';
import type { Class } from '../support/classes.js';
import { classOf } from '../support/classes.js';
import { closeInReverse } from './closing.js';
import { PRE_DESTROY } from './decorators.js';
import type { BeanDefinition } from './definitions.js';
import type { Logger } from './logger.js';

type Hook = () => unknown;

/** The bean's methods that carry the annotation, ready to call. */
export function hooksOf(bean: unknown, annotation: Annotation<true>, inheritedFirst = false): Hook[] {
  const type = classOf(bean);
  return type ? annotation.methodsOf(type, inheritedFirst).map(({ on }) => on(bean as object).bind(bean)) : [];
}

function closersOf(bean: unknown): Hook[] {
  const hooks = hooksOf(bean, PRE_DESTROY);
  if (typeof bean !== 'object' || bean === null) return hooks;
  // Asked with `in`, which a proxy that makes up its members denies.
  const key = [Symbol.asyncDispose, Symbol.dispose].find((known) => known && known in bean);
  const dispose = key && Reflect.get(bean, key);
  const isHook =
    hooks.length > 0 && PRE_DESTROY.methodsOf(bean.constructor as Class).some(({ on }) => on(bean) === dispose);
  return typeof dispose === 'function' && !isHook ? [...hooks, dispose.bind(bean)] : hooks;
}

/** What the beans of one request know of it. */
export interface RequestLink {
  /** What they get for the host's `requestToken`. */
  readonly value: unknown;
  hasEnded(): boolean;
  onFirstBean(): void;
}

/** The beans that live and close together: a context's singletons, or the beans of one request. */
export class BeanScope {
  readonly instances = new Map<BeanDefinition, unknown>();
  /** The beans whose async `@Bean` method is running. */
  readonly unfinished = new Set<BeanDefinition>();
  readonly request: RequestLink | undefined;
  readonly #owned = new Map<unknown, string>();

  constructor(request?: RequestLink) {
    this.request = request;
  }

  /** Makes this scope close the bean. */
  own(bean: unknown, label: string): void {
    if (this.#owned.size === 0) this.request?.onFirstBean();
    this.#owned.set(bean, label);
  }

  disown(bean: unknown): void {
    this.#owned.delete(bean);
  }

  owns(bean: unknown): boolean {
    return this.#owned.has(bean);
  }

  /** Closes the beans, newest first. */
  close(logger: Logger, patience?: number): Awaitable<unknown> {
    const closers = [...this.#owned].flatMap(([bean, label]) =>
      closersOf(bean)
        .reverse()
        .map((close) => ({ label, close })),
    );
    this.#owned.clear();
    return closeInReverse(closers, logger, patience);
  }
}
