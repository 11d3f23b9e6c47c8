import type { BeanFactory } from '../context/bean-factory.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { byOrder, UNORDERED } from '../support/collections.js';
import { ContentNegotiatingViewResolver } from '../view/content-negotiating-view-resolver.js';
import { EtaViewResolver } from '../view/eta-view-resolver.js';
import { type View, type ViewGlobal, ViewResolver } from '../view/view.js';

/** What configurers have said of views. */
export class ViewChoices {
  readonly globals = new Map<string, ViewGlobal>();
  readonly resolvers: ViewResolver[] = [];
}

/** The added resolvers and those that are beans, in order, and then the default one if none of them finds views. */
export function viewResolversFor(choices: ViewChoices, beans: BeanFactory): ViewResolver[] {
  const added = choices.resolvers.map((bean) => ({ bean, order: bean.order ?? UNORDERED }));
  const resolvers = [...beans.strategies(ViewResolver), ...added].sort(byOrder).map(({ bean }) => bean);
  const findsViews = resolvers.some((resolver) => !(resolver instanceof ContentNegotiatingViewResolver));
  return findsViews ? resolvers : [...resolvers, new EtaViewResolver()];
}

/** How a dispatcher finds its views, and what all of them get. */
export class ViewResolverRegistry {
  readonly #choices: ViewChoices;

  constructor(choices: ViewChoices) {
    this.#choices = choices;
  }

  /** Adds a resolver. Once any is added or declared as a bean, the default one no longer serves. */
  viewResolver(resolver: ViewResolver): this {
    this.#choices.resolvers.push(resolver);
    return this;
  }

  /** Adds an `EtaViewResolver` for a folder, relative to the root. */
  eta(prefix?: string, suffix?: string): this {
    return this.viewResolver(new EtaViewResolver({ prefix, suffix }));
  }

  /** Chooses between the resolvers' views and these by what the client accepts. */
  enableContentNegotiation(...defaultViews: View[]): this {
    return this.viewResolver(new ContentNegotiatingViewResolver(...defaultViews));
  }

  /** Adds data for every rendered view, error views included. A function is called for each, and may be async. */
  addGlobal(
    name: string,
    value: ((request: WebRequest) => unknown) | object | string | number | boolean | null | undefined,
  ): this {
    this.#choices.globals.set(name, typeof value === 'function' ? (value as ViewGlobal) : () => value);
    return this;
  }
}
