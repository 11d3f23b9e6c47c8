import { isPlainObject } from '../support/classes.js';

export type Attributes = Record<string, unknown>;

/** Attributes, as an object, a Map or a Model. */
export type AttributeSource = Readonly<Attributes> | ReadonlyMap<string, unknown> | Model;

export function isAttributeSource(value: unknown): value is AttributeSource {
  return isPlainObject(value) || value instanceof Map || value instanceof Model;
}

export function putAttribute(target: Attributes, name: string, value: unknown): void {
  if (name !== '__proto__') target[name] = value;
}

export function putAttributes(target: Attributes, source: AttributeSource): Attributes {
  const plain = source instanceof Model ? source.asMap() : source instanceof Map ? Object.fromEntries(source) : source;
  for (const name of Object.keys(plain)) putAttribute(target, name, (plain as Attributes)[name]);
  return target;
}

/**
 * The data that a handler hands to its view.
 * @example
 * \@GetMapping('/', Model)
 * home(model: Model) {
 *   model.addAttribute('today', new Date());
 *   return 'home';
 * }
 */
export class Model {
  readonly #attributes: Attributes = {};

  addAttribute(name: string, value: unknown): this {
    putAttribute(this.#attributes, name, value);
    return this;
  }

  addAllAttributes(attributes: AttributeSource): this {
    putAttributes(this.#attributes, attributes);
    return this;
  }

  containsAttribute(name: string): boolean {
    return Object.hasOwn(this.#attributes, name);
  }

  getAttribute<T = unknown>(name: string): T | undefined {
    return this.containsAttribute(name) ? (this.#attributes[name] as T) : undefined;
  }

  /** The attributes themselves, not a copy. */
  asMap(): Record<string, unknown> {
    return this.#attributes;
  }
}
