import { stringify, unflatten } from 'devalue';
import { type Class, lineage } from '../support/classes.js';
import { toError } from '../support/errors.js';
import { invalidConfiguration, StartupError } from '../support/startup-error.js';
import { type Reading, readPlain } from './plain-value.js';

/** How an instance is stored, for a class whose own public fields do not tell all. */
export interface SessionClassCodec<T, Data> {
  encode(value: T): Data;
  decode(data: Data): T;
}

function hidesState(type: Class<unknown>): boolean {
  return lineage(type).some((ancestor) => /this\.#\w+\b(?!\()|\[native code\]/.test(String(ancestor)));
}

/** Undefined where the runtime has none. */
function nodeBuffer(): { readonly prototype: object; from(bytes: ArrayBufferLike): unknown } | undefined {
  return Reflect.get(globalThis, 'Buffer');
}

/**
 * Whether devalue, which goes by the tag, would store it as a built-in type that it only extends or imitates. Names and
 * depths tell that, and not the classes themselves, since a test runner may make values in another realm.
 */
function passesForBuiltIn(value: object): boolean {
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  const prototype = Object.getPrototypeOf(value);
  if (tag === 'Object' || !prototype) return false;
  const isTypedArray = ArrayBuffer.isView(value) && tag !== 'DataView';
  const parent = Object.getPrototypeOf(isTypedArray ? Object.getPrototypeOf(prototype) : prototype);
  const isSubclass = parent !== null && Object.getPrototypeOf(parent) !== null;
  return isSubclass || (prototype.constructor?.name !== tag && !tag.startsWith('Temporal.'));
}

/** Turns attribute values into text and back, the same way for every store. */
export class SessionCodec {
  readonly #registered = new Set<object>();
  readonly #reducers: Record<string, (value: unknown) => unknown> = {
    Buffer: (value) => this.#screen(value),
  };
  readonly #revivers: Record<string, (data: unknown) => unknown> = {
    Buffer: (bytes) => nodeBuffer()?.from((bytes as Uint8Array).buffer) ?? bytes,
  };

  register<T, Data>(name: string, type: Class<T>, codec?: SessionClassCodec<T, Data>): void {
    // The prefix keeps clear of devalue's own names, such as Set and URL.
    const key = `@${name}`;
    if (key in this.#reducers || !/^[\w.$-]+$/.test(name)) {
      throw new StartupError(
        'MVC_DUPLICATE_NAME',
        `"${name}" cannot name a session class. Use a plain word that no other class has.`,
      );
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
    this.#revivers[key] = (wrapper) => revive(wrapper as [unknown]);
    this.#registered.add(type.prototype);
  }

  encode(name: string, value: unknown): string {
    try {
      return stringify(value, this.#reducers);
    } catch (cause) {
      throw codecFailure(name, 'stored', cause);
    }
  }

  read(name: string, text: string): Reading {
    try {
      const parsed = JSON.parse(text);
      return readPlain(parsed) ?? { value: unflatten(parsed, this.#revivers), isIntact: () => false };
    } catch (cause) {
      throw codecFailure(name, 'read', cause);
    }
  }

  /** Sees every part of a value first. Refuses what would lose its class, but for a Buffer, whose bytes it gives. */
  #screen(value: unknown): Uint8Array | undefined {
    if (typeof value !== 'object' || value === null) return undefined;
    const prototype = Object.getPrototypeOf(value);
    if (prototype === Object.prototype || prototype === Array.prototype || this.#registered.has(prototype)) return;
    if (prototype === nodeBuffer()?.prototype) return new Uint8Array(value as Uint8Array);
    if (passesForBuiltIn(value)) throw new Error(`${value.constructor?.name || 'Its class'} is not a registered class`);
    return undefined;
  }
}

function codecFailure(name: string, action: string, cause: unknown): Error {
  return new Error(
    `The session attribute "${name}" cannot be ${action}: ${toError(cause).message}. Use plain data, or register its class with servletContext.addSessionClass().`,
    { cause },
  );
}
