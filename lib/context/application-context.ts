import type { Class } from '../support/classes.js';
import { BeanFactory } from './bean-factory.js';
import type { ScanSource } from './decorators.js';
import type { Token } from './token.js';

/** A set of beans. A dispatcher's context sees the root context's beans, but not the other way round. */
export abstract class ApplicationContext {
  /** @internal */
  readonly factory: BeanFactory = new BeanFactory([ApplicationContext, this]);

  /** The root context, for a dispatcher's context. */
  get parent(): ApplicationContext | undefined {
    return this.factory.parent?.context as ApplicationContext | undefined;
  }

  /** The bean for a token; throws if there is none. */
  getBean<T>(token: Token<T>): T {
    return this.factory.getBean(token);
  }

  /** Every bean for a token, the parent's included, sorted by `@Order`. */
  getBeans<T>(token: Token<T>): T[] {
    return this.factory.registry.findAll(token).map((definition) => this.factory.instanceOf(definition) as T);
  }

  /** Whether this context or its parent has a bean for the token. */
  containsBean(token: Token): boolean {
    return this.factory.registry.has(token);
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
    this.factory.addSources(classes);
    return this;
  }

  /** Adds the components that these modules export. */
  scan(...sources: ScanSource[]): this {
    this.factory.addSources([{ sources }]);
    return this;
  }
}
