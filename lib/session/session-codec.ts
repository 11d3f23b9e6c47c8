import { parse, stringify } from 'devalue';
import type { Class } from '../support/classes.js';
import { toError } from '../support/errors.js';
import { StartupError } from '../support/startup-error.js';

/** How an instance is stored, for a class whose own public fields do not tell all. */
export interface SessionClassCodec<T, Data> {
  encode(value: T): Data;
  decode(data: Data): T;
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
    const encode = (value: T) => (codec ? codec.encode(value) : { ...value });
    // In a list, because devalue takes a falsy result to mean "not mine".
    this.#reducers[key] = (value) =>
      value instanceof type && Object.getPrototypeOf(value) === type.prototype && [encode(value as T)];
    this.#revivers[key] = ([data]) =>
      codec ? codec.decode(data as Data) : Object.assign(Object.create(type.prototype), data);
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
