import { acceptedOffers } from '../http/accept.js';
import { parseContentType } from '../http/media-type.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen, mapInOrder } from '../support/awaitable.js';
import { dispatchContextOf, viewSetupOf } from './dispatch-context.js';
import { viewFrom } from './fragments.js';
import type { JsonView } from './json-view.js';
import { type View, ViewResolver } from './view.js';

/** Chooses, by what the client accepts, among the views of the other resolvers and some default views. */
export class ContentNegotiatingViewResolver implements ViewResolver {
  /** @internal */
  static readonly strategy = ViewResolver;
  /** It has to be asked before the resolvers that it chooses among. */
  readonly order: number = Number.MIN_SAFE_INTEGER;
  readonly #defaultViews: readonly View[];

  /** @param defaultViews views on offer for every name, such as a `JsonView` */
  constructor(...defaultViews: View[]) {
    this.#defaultViews = defaultViews;
  }

  resolveViewName(viewName: string, locale: Intl.Locale, request: WebRequest): Awaitable<View | undefined> {
    const { viewResolvers, negotiation } = viewSetupOf(request);
    const others = viewResolvers.filter((resolver) => !(resolver instanceof ContentNegotiatingViewResolver));
    const resolved = mapInOrder(others, (resolver) => viewFrom(resolver, viewName, locale, request));
    const { viewModel } = dispatchContextOf(request);
    return andThen(resolved, (views) => {
      const accepted = negotiation.acceptedBy(request, true);
      const ranked = [...views, ...this.#defaultViews].flatMap((view) => {
        const isEmpty = viewModel && (view as Partial<JsonView> | undefined)?.hasContentFor?.(viewModel) === false;
        const type = view && !isEmpty && parseContentType(view.contentType ?? 'text/html');
        return type ? acceptedOffers([type], accepted).map(({ rank }) => ({ view, rank })) : [];
      });
      return ranked.sort((a, b) => a.rank - b.rank)[0]?.view;
    });
  }
}
