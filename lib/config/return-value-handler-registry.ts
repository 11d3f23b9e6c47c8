import type { ReturnValueHandler } from '../controller/return-values.js';

/** The kinds of value that a dispatcher's handlers may return, besides the built-in ones. */
export class ReturnValueHandlerRegistry {
  readonly #handlers: ReturnValueHandler[];

  constructor(handlers: ReturnValueHandler[]) {
    this.#handlers = handlers;
  }

  /**
   * Handlers are asked in the order added, before the built-in ones.
   * @example
   * registry.add({ supports: (value) => value instanceof Csv, handle: (csv: Csv) => ResponseEntity.attachment(csv.file) })
   */
  add<Value = unknown>(handler: ReturnValueHandler<Value>): this {
    this.#handlers.push(handler);
    return this;
  }
}
