import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import { quoted } from '../support/development.js';
import type { Fragment } from '../template/template-call.js';
import { dispatchContextOf } from './dispatch-context.js';
import type { View, ViewResolver } from './view.js';

/** Between a view's name and that of its fragment. */
export const FRAGMENT_MARK = '::';

/** Renders the whole view, and sends what its `fragment` helper was given under one name. */
function fragmentView(view: View, viewName: string, name: string): View {
  return {
    contentType: view.contentType,
    render(model, request, response) {
      const fragment: Fragment = { name, text: undefined };
      dispatchContextOf(request).fragment = fragment;
      return andThen(view.render(model, request, response), (own) => {
        if (fragment.text === undefined)
          throw new Error(`The view ${quoted(viewName)} has no fragment ${quoted(name)}`);
        response.draft.setBody(fragment.text, own?.headers.get('content-type') ?? response.draft.contentType);
      });
    },
  };
}

/** Asks a resolver for a view. For `list :: rows`, one that has nothing by that whole name is asked for `list`. */
export function viewFrom(
  resolver: ViewResolver,
  name: string,
  locale: Intl.Locale,
  request: WebRequest,
): Awaitable<View | undefined | null> {
  const found = resolver.resolveViewName(name, locale, request);
  const mark = name.indexOf(FRAGMENT_MARK);
  if (mark < 0) return found;
  const [page, part] = [name.slice(0, mark).trim(), name.slice(mark + FRAGMENT_MARK.length).trim()];
  const ofPage = () =>
    andThen(resolver.resolveViewName(page, locale, request), (view) => view && fragmentView(view, page, part));
  return andThen(found, (whole) => whole ?? ofPage());
}
