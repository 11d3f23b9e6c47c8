import { ErrorDetailsState } from '../exchange/error-details-state.js';
import type { WebResponse } from '../exchange/web-response.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { isPromise } from '../support/awaitable.js';
import { dispatchContextOf } from '../view/dispatch-context.js';
import { type Attributes, Model } from '../view/model.js';
import { RedirectAttributes } from '../view/redirect-attributes.js';

/** Lets a handler end the conversation that `@SessionAttributes` keeps. */
export class SessionStatus {
  #isComplete = false;

  get isComplete(): boolean {
    return this.#isComplete;
  }

  /** Removes the controller's session attributes once the handler returns. */
  setComplete(): void {
    this.#isComplete = true;
  }
}

/** One call of a handler: what its arguments, and those of its `@ModelAttribute` methods, share. */
export class Invocation {
  readonly request: WebRequest;
  readonly response: WebResponse;
  redirectAttributes: RedirectAttributes | undefined;
  sessionStatus: SessionStatus | undefined;
  /** The path variables that arguments have converted, as a view should see them. */
  pathValues: Attributes | undefined;
  #model: Model | undefined;

  constructor(request: WebRequest, response: WebResponse) {
    this.request = request;
    this.response = response;
  }

  get model(): Model {
    if (this.#model) return this.#model;
    this.#model = new Model();
    const { exchange } = this.request;
    if (exchange.host.settings.showsErrorDetails) exchange.state(ErrorDetailsState).model = this.#model.asMap();
    return this.#model;
  }

  useRedirectAttributes(): RedirectAttributes {
    const context = dispatchContextOf(this.request);
    // A forward's target adds to the flash attributes of the handler that forwarded.
    context.outputFlash ??= {};
    this.redirectAttributes ??= new RedirectAttributes(context.outputFlash);
    return this.redirectAttributes;
  }

  keepPathValue(name: string, value: unknown): unknown {
    if (isPromise(value)) return Promise.resolve(value).then((settled) => this.keepPathValue(name, settled));
    this.pathValues ??= {};
    this.pathValues[name] = value;
    return value;
  }

  useSessionStatus(): SessionStatus {
    this.sessionStatus ??= new SessionStatus();
    return this.sessionStatus;
  }
}
