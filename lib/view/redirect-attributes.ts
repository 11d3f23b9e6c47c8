import { type Attributes, Model, putAttribute } from './model.js';

/**
 * Data for a redirect. Attributes fill the target's `{placeholders}`, and the rest become its query.
 * @example
 * redirect.addAttribute('id', 7).addFlashAttribute('notice', 'Saved');
 * return 'redirect:/orders/{id}';
 */
export class RedirectAttributes extends Model {
  readonly #flash: Attributes;

  constructor(flash: Attributes = {}) {
    super();
    this.#flash = flash;
  }

  /** Keeps a value in the session for the redirect's target, which finds it in its model, once. */
  addFlashAttribute(name: string, value: unknown): this {
    putAttribute(this.#flash, name, value);
    return this;
  }

  getFlashAttributes(): Readonly<Record<string, unknown>> {
    return this.#flash;
  }
}
