import { type Class, classOf } from '../support/classes.js';
import type { BeanRegistry, RegisteredBean } from './bean-registry.js';

/** Wraps the annotated methods of beans. A class has one if it carries a decorator that `annotation()` made. */
export interface BeanWeaver {
  /** Called as soon as the bean exists, before its `@PostConstruct` methods. */
  weave(bean: object, definition: RegisteredBean): void;
  /** Called once the context's singletons exist. Throws if an annotation cannot take effect. */
  check(type: Class, definition: RegisteredBean): Promise<void>;
}

/** Where a class's decorator metadata holds its weaver. So an app without annotations bundles no weaving. */
export const WEAVER = Symbol.for('hono-webmvc.weaver');

export function weaverOf<Weaver extends BeanWeaver>(type: unknown): Weaver | undefined {
  return typeof type === 'function' ? (type[Symbol.metadata]?.[WEAVER] as Weaver | undefined) : undefined;
}

export async function checkWoven({ definitions, singletons }: BeanRegistry): Promise<void> {
  for (const definition of definitions) {
    const type = definition.factory
      ? (classOf(singletons.instances.get(definition)) ?? definition.token)
      : definition.token;
    const weaver = weaverOf(type);
    if (weaver) await weaver.check(type as Class, definition);
  }
}
