import type { Handle } from '../controller/controller-routes.js';
import type { PathPattern } from '../http/path/path-pattern.js';
import { onThisSite } from '../http/path/request-path.js';
import { withQuery } from '../http/path/urls.js';
import { andThen } from '../support/awaitable.js';
import { type FlashMapManager, inputFlash } from '../view/flash.js';
import { ModelAndView } from '../view/model-and-view.js';
import { applicationUrl } from '../view/view-renderer.js';
import { answerOtherMethods, type PathRoute } from './path-mapping.js';

/** A path that is answered without a controller. */
export type ViewController = { readonly pattern: PathPattern; status?: number } & (
  | { readonly kind: 'view'; viewName?: string }
  | { readonly kind: 'redirect'; readonly target: string; keepsQuery?: boolean }
  | { readonly kind: 'status'; status: number }
);

function behaviourOf(controller: ViewController, flash: FlashMapManager): Pick<PathRoute, 'name' | 'handle'> {
  if (controller.kind === 'status') {
    const { status } = controller;
    return { name: `the status ${status}`, handle: (_, response) => void response.setStatus(status) };
  }
  if (controller.kind === 'view') {
    const { viewName, status } = controller;
    const handle: Handle = (request, response) =>
      andThen(inputFlash(flash, request, response), (attributes) => new ModelAndView(viewName, attributes, status));
    return { name: `the view ${viewName ?? 'named by the path'}`, handle };
  }
  const { target, keepsQuery, status } = controller;
  const handle: Handle = (request, response) => {
    const url = applicationUrl(request, onThisSite(target), {}, request.pathVariables);
    response.sendRedirect(withQuery(url, keepsQuery ? request.queryString : undefined), status);
  };
  return { name: `a redirect to ${target}`, handle };
}

export function viewControllerRoute(controller: ViewController, flash: FlashMapManager): PathRoute {
  const { name, handle } = behaviourOf(controller, flash);
  return {
    pattern: controller.pattern,
    name,
    handle: (request, response) => (answerOtherMethods(request, response) ? undefined : handle(request, response)),
  };
}
