import type { Class } from './classes.js';
import { lineage } from './classes.js';
import { StartupError } from './startup-error.js';

// Compilers only attach decorator metadata to a class where this symbol exists.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

/** A decorator for a class. */
export type ClassAnnotator = (target: Class<unknown>, context: ClassDecoratorContext) => void;

/** A decorator for a method that takes these arguments and returns this. */
export type MethodAnnotator<Arguments extends readonly unknown[], Result = unknown> = <This>(
  method: (this: This, ...args: Arguments) => Result,
  context: { readonly kind: 'method'; readonly static: false },
) => void;

/** A decorator for a class or a method. */
export type Annotator = ClassAnnotator & ((method: unknown, context: { readonly kind: 'method' }) => void);

export interface AnnotatedMethod<V> {
  readonly name: string | symbol;
  readonly value: V;
  /** Finds the method on an instance, private or overridden as it may be. */
  readonly on: (instance: object) => (...args: unknown[]) => unknown;
}

/** What one annotation has recorded on one class, without what the class inherits. */
interface Recorded<V> {
  readonly values: V[];
  readonly methods: AnnotatedMethod<V>[];
}

const NONE: readonly never[] = [];

type Target = 'class' | 'method';

function isDecoratorContext(value: unknown): value is DecoratorContext {
  return typeof (value as DecoratorContext | undefined)?.addInitializer === 'function';
}

function misuse(message: string): StartupError {
  return new StartupError('MVC_DECORATOR_MISUSE', message);
}

function legacyDecorators(name: string): StartupError {
  return misuse(`@${name}() is a standard decorator. Remove "experimentalDecorators" from tsconfig.json.`);
}

/** The decorator metadata of the class, or of its nearest superclass that has any. It inherits as they do. */
function metadataOf(type: unknown): object | undefined {
  return typeof type === 'function' ? (type[Symbol.metadata] ?? undefined) : undefined;
}

export function allOf(...decorators: ClassAnnotator[]): ClassAnnotator {
  return (target, context) => {
    for (const decorate of decorators) decorate(target, context);
  };
}

/** One kind of fact that decorators record about classes or methods. */
export class Annotation<V> {
  readonly #targets: readonly Target[];
  readonly #byMetadata = new WeakMap<object, Recorded<V>>();

  constructor(...targets: Target[]) {
    this.#targets = targets;
  }

  /**
   * The decorator that records `value`.
   * @param given the arguments that the decorator's factory got, which show whether its parentheses were forgotten
   */
  decorator(name: string, given: readonly unknown[], value: V): Annotator {
    if (isDecoratorContext(given[1])) throw misuse(`@${name} lacks its parentheses. Write @${name}().`);
    if (
      typeof given[0] !== 'string' &&
      typeof given[1] === 'string' &&
      typeof given[2] === 'object' &&
      !Array.isArray(given[2])
    )
      throw legacyDecorators(name);
    return (_target: unknown, context: unknown) => {
      if (!isDecoratorContext(context)) throw legacyDecorators(name);
      if (!this.#targets.includes(context.kind as Target) || (context.kind === 'method' && context.static)) {
        const places = this.#targets.map((target) => (target === 'class' ? 'a class' : 'an instance method'));
        throw misuse(`@${name}() is on ${String(context.name)}. Move it to ${places.join(' or ')}.`);
      }
      const metadata = context.metadata as object | undefined;
      if (!metadata) throw misuse(`@${name}() needs decorator metadata. Compile with TypeScript 5.2 or later.`);
      const recorded = this.#byMetadata.get(metadata) ?? { values: [], methods: [] };
      this.#byMetadata.set(metadata, recorded);
      if (context.kind !== 'method') recorded.values.unshift(value);
      else recorded.methods.push({ name: context.name, on: context.access.get as AnnotatedMethod<V>['on'], value });
    };
  }

  /** The values on the class itself, in the order written. */
  ownValues(type: Class): readonly V[] {
    const metadata = Object.hasOwn(type, Symbol.metadata) ? metadataOf(type) : undefined;
    return (metadata && this.#byMetadata.get(metadata)?.values) ?? NONE;
  }

  /** The values on the class and then on its superclasses. */
  allValues(type: unknown): readonly V[] {
    const found = this.#recordsOf(type);
    return found.length === 0 ? NONE : found.flatMap(({ values }) => values);
  }

  /** The value on the class, else on its nearest superclass that has one. */
  ofClass(type: unknown): V | undefined {
    return this.allValues(type)[0];
  }

  /** The annotated methods, a class's own before inherited ones. Annotating an override replaces what it inherits. */
  methodsOf(type: Class, inheritedFirst = false): readonly AnnotatedMethod<V>[] {
    const records = this.#recordsOf(type);
    if (records.length <= 1) return records[0]?.methods ?? NONE;
    const found: AnnotatedMethod<V>[] = [];
    for (const { methods } of records) {
      const inherited = methods.filter(
        ({ name }) => String(name)[0] === '#' || !found.some((taken) => taken.name === name),
      );
      found.splice(inheritedFirst ? 0 : found.length, 0, ...inherited);
    }
    return found;
  }

  /** The values on the class's methods, by method name. */
  byMethod(type: Class): Map<string | symbol, V> {
    return new Map(this.methodsOf(type).map(({ name, value }) => [name, value]));
  }

  /** Nearest class first. Start-up asks this thousands of times, mostly to find nothing. */
  #recordsOf(type: unknown): readonly Recorded<V>[] {
    let records: readonly Recorded<V>[] = NONE;
    for (let metadata = metadataOf(type); metadata; metadata = Object.getPrototypeOf(metadata)) {
      const recorded = this.#byMetadata.get(metadata);
      if (recorded) records = [...records, recorded];
    }
    return records;
  }
}

/** A decorator that `annotation()` has made, whose uses carry a value of this type. */
export type AnnotationType<Value> = (value: Value) => Annotator;

/** What the decorators that `annotation()` has made have recorded. */
export const CUSTOM_ANNOTATIONS = new WeakMap<AnnotationType<never>, Annotation<unknown>>();

/** The values on a method, in the order written, else those on its class or on the nearest superclass that has any. */
export function annotationValues(
  annotation: AnnotationType<never>,
  type: Class,
  method: string | symbol,
): readonly unknown[] {
  const record = CUSTOM_ANNOTATIONS.get(annotation);
  const own = record?.methodsOf(type).filter(({ name }) => name === method) ?? [];
  if (own.length > 0) return own.map(({ value }) => value).reverse();
  return (
    lineage(type)
      .map((ancestor) => record?.ownValues(ancestor))
      .find((values) => values?.length) ?? NONE
  );
}
