import type { ViewController } from '../dispatch/view-controllers.js';
import { PathPattern } from '../http/path/path-pattern.js';
import { checkedStatus } from '../http/status.js';

type OfKind<Kind> = Extract<ViewController, { kind: Kind }>;

/** A path that shows a view, with no controller. */
export class ViewControllerRegistration {
  readonly #controller: OfKind<'view'>;

  constructor(controller: OfKind<'view'>) {
    this.#controller = controller;
  }

  /** Without a name, the path gives one. */
  setViewName(viewName: string): this {
    this.#controller.viewName = viewName;
    return this;
  }

  setStatusCode(status: number): this {
    this.#controller.status = checkedStatus(status);
    return this;
  }
}

/** A path that redirects, with no controller. */
export class RedirectViewControllerRegistration {
  readonly #controller: OfKind<'redirect'>;

  constructor(controller: OfKind<'redirect'>) {
    this.#controller = controller;
  }

  /** 302 by default. */
  setStatusCode(status: number): this {
    this.#controller.status = checkedStatus(status);
    return this;
  }

  setKeepQueryParams(keepsQuery: boolean): this {
    this.#controller.keepsQuery = keepsQuery;
    return this;
  }
}

/**
 * Paths that need no controller. They answer GET and HEAD, where no controller has the path.
 * @example
 * registry.addViewController('/about').setViewName('about')
 */
export class ViewControllerRegistry {
  readonly #controllers: ViewController[];

  constructor(controllers: ViewController[]) {
    this.#controllers = controllers;
  }

  addViewController(path: string): ViewControllerRegistration {
    const pattern = new PathPattern(path, 'a view controller');
    return new ViewControllerRegistration(this.#add({ kind: 'view', pattern }));
  }

  /** A target that starts with `/` is within the context path. It may use the path's `{variables}`. */
  addRedirectViewController(path: string, target: string): RedirectViewControllerRegistration {
    const pattern = new PathPattern(path, 'a redirect controller');
    return new RedirectViewControllerRegistration(this.#add({ kind: 'redirect', pattern, target }));
  }

  /** Answers with the status and no body. */
  addStatusController(path: string, status: number): this {
    this.#add({ kind: 'status', pattern: new PathPattern(path, 'a status controller'), status: checkedStatus(status) });
    return this;
  }

  #add<Controller extends ViewController>(controller: Controller): Controller {
    this.#controllers.push(controller);
    return controller;
  }
}
