import { parse, stringify } from 'devalue';
import { type Class, lineage } from '../support/classes.js';
import { toError } from '../support/errors.js';
import { invalidConfiguration, StartupError } from '../support/startup-error.js';

/** How an instance is stored, for a class whose own public fields do not tell all. */
export interface SessionClassCodec<T, Data> {
  encode(value: T): Data;
  decode(data: Data): T;
}

function hidesState(type: Class<unknown>): boolean {
  return lineage(type).some((ancestor) => /this\.#\w+\b(?!\()|\[native code\]/.test(String(ancestor)));
}

/** Turns attribute values into text and back, the same way for every store. */
export class SessionCodec {
  readonly #reducers: Record<string, (value: unknown) => unknown> = {};
  readonly #revivers: Record<string, (data: [unknown]) => unknown> = {};

  register<T, Data>(name: string, type: Class<T>, codec?: SessionClassCodec<T, Data>): void {
    // The prefix keeps clear of devalue's own names, such as Set and URL.
    const key = `@${name}`;
    if (key in this.#reducers || !/^[\w.$-]+$/.test(name)) {
      throw new StartupError('MVC_DUPLICATE_NAME', `"${name}" cannot name a session class. Use a plain word, once.`);
    }
    if (!codec && hidesState(type)) {
      throw invalidConfiguration(
        `The session class "${name}" has state outside its public fields. Give it { encode, decode }.`,
      );
    }
    const encode = (value: T) => (codec ? codec.encode(value) : { ...value });
    // In a cycle devalue revives the same data twice, at first half filled, and both must give one instance.
    const instances = new WeakMap<object, object>();
    const revive = (wrapper: [unknown]) => {
      if (codec) return codec.decode(wrapper[0] as Data);
      const instance = instances.get(wrapper) ?? Object.create(type.prototype);
      instances.set(wrapper, instance);
      return Object.assign(instance, wrapper[0]);
    };
    // In a list, because devalue takes a falsy result to mean "not mine".
    this.#reducers[key] = (value) =>
      value instanceof type && Object.getPrototypeOf(value) === type.prototype && [encode(value as T)];
    this.#revivers[key] = revive;
  }

  encode(name: string, value: unknown): string {
    try {
      return stringify(value, this.#reducers);
    } catch (cause) {
      throw codecFailure(name, 'stored', cause);
    }
  }

  decode(name: string, text: string): unknown {
    try {
      return parse(text, this.#revivers);
    } catch (cause) {
      throw codecFailure(name, 'read', cause);
    }
  }
}

function codecFailure(name: string, action: string, cause: unknown): Error {
  return new Error(
    `The session attribute "${name}" cannot be ${action}: ${toError(cause).message}. Use plain data, or register its class with servletContext.addSessionClass().`,
    { cause },
  );
}
