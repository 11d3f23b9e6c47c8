import type { WebResponse } from '../exchange/web-response.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { viewSetupOf } from './dispatch-context.js';
import type { View } from './view.js';

/** Writes some keys of the model as a JSON object. Nothing else in the model, globals included, can leak through it. */
export class JsonView implements View {
  readonly contentType = 'application/json';
  readonly #keys: readonly string[];

  constructor(...modelKeys: (string | readonly string[])[]) {
    this.#keys = modelKeys.flat();
  }

  /** Whether the model has any of its keys. Content negotiation passes over a view that would write `{}`. */
  hasContentFor(model: Record<string, unknown>): boolean {
    return this.#keys.some((key) => Object.hasOwn(model, key) && model[key] !== undefined);
  }

  render(model: Record<string, unknown>, request: WebRequest, response: WebResponse): void {
    const chosen = this.#keys.filter((key) => Object.hasOwn(model, key)).map((key) => [key, model[key]]);
    response.draft.setBody(viewSetupOf(request).converters.toJson(Object.fromEntries(chosen)), this.contentType);
  }
}
