type Method = (...args: never[]) => unknown;
type Decorator = (target: never, context: never) => void;

/** Makes a class whose members are only known at run time, and decorates it as a compiler would. */
export class ClassBuilder {
  readonly #type: new () => object;
  readonly #metadata = {};

  /** @param construct what its constructor does */
  constructor(name: string, construct: () => void) {
    class Built {
      constructor() {
        construct();
      }
    }
    this.#type = Object.defineProperties(Built, {
      name: { value: name },
      [Symbol.metadata]: { value: this.#metadata },
    });
  }

  addMethod(name: string, method: Method, ...decorators: Decorator[]): void {
    Object.defineProperty(this.#type.prototype, name, { value: method, writable: true, configurable: true });
    const access = { get: (instance: object) => Reflect.get(instance, name) };
    this.#decorate(method, decorators, { kind: 'method', name, static: false, private: false, access });
  }

  build(...decorators: Decorator[]): new () => object {
    this.#decorate(this.#type, decorators, { kind: 'class', name: this.#type.name });
    return this.#type;
  }

  #decorate(target: unknown, decorators: readonly Decorator[], facts: object): void {
    const addInitializer = () => {
      throw new TypeError('A decorator of a built class cannot add an initializer');
    };
    const context = { ...facts, metadata: this.#metadata, addInitializer };
    for (const decorate of decorators) decorate(target as never, context as never);
  }
}
