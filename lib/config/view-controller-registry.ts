import type { Handle } from '../controller/controller-routes.js';
import { answerOtherMethods, type PathRoute } from '../dispatch/path-mapping.js';
import { PathPattern } from '../http/path-pattern.js';
import { checkedStatus } from '../http/status.js';
import { withQuery } from '../http/urls.js';
import { andThen } from '../support/awaitable.js';
import { type FlashMapManager, inputFlash } from '../view/flash.js';
import { ModelAndView } from '../view/model-and-view.js';
import { applicationUrl } from '../view/view-renderer.js';

function readOnlyRoute(pattern: PathPattern, name: string, handle: Handle): PathRoute {
  return {
    pattern,
    name,
    handle: (request, response) => (answerOtherMethods(request, response) ? undefined : handle(request, response)),
  };
}

/** A path that shows a view, with no controller. */
export class ViewControllerRegistration {
  /** @internal */
  readonly pattern: PathPattern;
  /** @internal */
  viewName: string | undefined;
  #status: number | undefined;

  /** @internal */
  constructor(pattern: PathPattern) {
    this.pattern = pattern;
  }

  /** Without a name, the path gives one. */
  setViewName(viewName: string): this {
    this.viewName = viewName;
    return this;
  }

  setStatusCode(status: number): this {
    this.#status = checkedStatus(status);
    return this;
  }

  /** @internal */
  build(flash: FlashMapManager): PathRoute {
    return readOnlyRoute(this.pattern, `the view ${this.viewName ?? 'named by the path'}`, (request, response) =>
      andThen(
        inputFlash(flash, request, response),
        (attributes) => new ModelAndView(this.viewName, attributes, this.#status),
      ),
    );
  }
}

/** A path that redirects, with no controller. */
export class RedirectViewControllerRegistration {
  readonly #pattern: PathPattern;
  readonly #target: string;
  #status: number | undefined;
  #keepsQuery = false;

  /** @internal */
  constructor(pattern: PathPattern, target: string) {
    this.#pattern = pattern;
    this.#target = target;
  }

  /** 302 by default. */
  setStatusCode(status: number): this {
    this.#status = checkedStatus(status);
    return this;
  }

  setKeepQueryParams(keepsQuery: boolean): this {
    this.#keepsQuery = keepsQuery;
    return this;
  }

  /** @internal */
  build(): PathRoute {
    return readOnlyRoute(this.#pattern, `a redirect to ${this.#target}`, (request, response) => {
      const url = applicationUrl(request, this.#target, {}, request.pathVariables);
      response.sendRedirect(withQuery(url, this.#keepsQuery ? request.queryString : undefined), this.#status);
    });
  }
}

/** Paths that need no controller. They answer GET and HEAD, where no controller has the path. */
export class ViewControllerRegistry {
  /** @internal */
  readonly views: ViewControllerRegistration[] = [];
  readonly #others: { build(): PathRoute }[] = [];

  addViewController(path: string): ViewControllerRegistration {
    const registration = new ViewControllerRegistration(new PathPattern(path, 'a view controller'));
    this.views.push(registration);
    return registration;
  }

  /** A target that starts with `/` is within the context path. It may use the path's `{variables}`. */
  addRedirectViewController(path: string, target: string): RedirectViewControllerRegistration {
    const registration = new RedirectViewControllerRegistration(new PathPattern(path, 'a redirect controller'), target);
    this.#others.push(registration);
    return registration;
  }

  /** Answers with the status and no body. */
  addStatusController(path: string, status: number): this {
    const pattern = new PathPattern(path, 'a status controller');
    const route = readOnlyRoute(
      pattern,
      `the status ${checkedStatus(status)}`,
      (_, response) => void response.setStatus(status),
    );
    this.#others.push({ build: () => route });
    return this;
  }

  /** @internal */
  build(flash: FlashMapManager): PathRoute[] {
    return [...this.views.map((view) => view.build(flash)), ...this.#others.map((other) => other.build())];
  }
}
