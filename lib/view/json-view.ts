import type { WebRequest } from '../servlet/web-request.js';
import type { WebResponse } from '../servlet/web-response.js';
import { type View, viewSetupOf } from './view.js';

/** Writes some keys of the model as a JSON object. Nothing else in the model, globals included, can leak through it. */
export class JsonView implements View {
  readonly contentType = 'application/json';
  readonly #keys: readonly string[];

  constructor(...modelKeys: (string | readonly string[])[]) {
    this.#keys = modelKeys.flat();
  }

  render(model: Record<string, unknown>, request: WebRequest, response: WebResponse): void {
    const chosen = this.#keys.filter((key) => Object.hasOwn(model, key)).map((key) => [key, model[key]]);
    response.setBody(viewSetupOf(request).converters.toJson(Object.fromEntries(chosen)), this.contentType);
  }
}
