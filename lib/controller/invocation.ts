import type { WebRequest } from '../servlet/web-request.js';
import type { WebResponse } from '../servlet/web-response.js';
import { Model } from '../view/model.js';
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
  #model: Model | undefined;

  constructor(request: WebRequest, response: WebResponse) {
    this.request = request;
    this.response = response;
  }

  get model(): Model {
    this.#model ??= new Model();
    return this.#model;
  }

  useRedirectAttributes(): RedirectAttributes {
    const { record } = this.request.exchange;
    // A forward's target adds to the flash attributes of the handler that forwarded.
    record.outputFlash ??= {};
    this.redirectAttributes ??= new RedirectAttributes(record.outputFlash);
    return this.redirectAttributes;
  }

  useSessionStatus(): SessionStatus {
    this.sessionStatus ??= new SessionStatus();
    return this.sessionStatus;
  }
}
