import { type Class, lineage } from './classes.js';
import { StartupError } from './startup-error.js';

// Compilers only attach decorator metadata to a class where this symbol exists.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

const ANNOTATIONS = Symbol.for('hono-webmvc.annotations');

export type ClassAnnotator = (target: Class<unknown>, context: ClassDecoratorContext) => void;

/** A decorator for a method that takes these arguments and returns this. */
export type MethodAnnotator<Arguments extends readonly unknown[], Result = unknown> = <This>(
  method: (this: This, ...args: Arguments) => Result,
  context: { readonly kind: 'method'; readonly static: false },
) => void;

export type Annotator = ClassAnnotator & ((method: unknown, context: { readonly kind: 'method' }) => void);

export interface AnnotatedMethod<V> {
  readonly name: string | symbol;
  readonly value: V;
  /** Finds the method on an instance, private or overridden as it may be. */
  readonly on: (instance: object) => (...args: unknown[]) => unknown;
}

interface Entry extends Partial<AnnotatedMethod<unknown>> {
  readonly annotation: Annotation<unknown>;
}

type Metadata = { [ANNOTATIONS]?: Entry[] };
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

function entriesOf(type: Class): Entry[] {
  const key = (Symbol as unknown as { metadata: symbol }).metadata;
  const metadata: Metadata | undefined = Object.hasOwn(type, key) ? Reflect.get(type, key) : undefined;
  return (metadata && Object.hasOwn(metadata, ANNOTATIONS) && metadata[ANNOTATIONS]) || [];
}

export function allOf(...decorators: ClassAnnotator[]): ClassAnnotator {
  return (target, context) => {
    for (const decorate of decorators) decorate(target, context);
  };
}

/** One kind of fact that decorators record about classes or methods. */
export class Annotation<V> {
  readonly #targets: readonly Target[];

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
      const metadata = context.metadata as Metadata | undefined;
      if (!metadata) throw misuse(`@${name}() needs decorator metadata. Compile with TypeScript 5.2 or later.`);
      if (!Object.hasOwn(metadata, ANNOTATIONS)) metadata[ANNOTATIONS] = [];
      const method = context.kind === 'method' ? { name: context.name, on: context.access.get } : {};
      metadata[ANNOTATIONS]?.push({ annotation: this, value, ...method } as Entry);
    };
  }

  /** The values on the class itself, in the order written. */
  ownValues(type: Class): V[] {
    const entries = entriesOf(type).filter((entry) => entry.annotation === this && !entry.on);
    return entries.map((entry) => entry.value as V).reverse();
  }

  /** The values on the class and then on its superclasses. */
  allValues(type: unknown): V[] {
    return lineage(type).flatMap((holder) => this.ownValues(holder));
  }

  /** The value on the class, else on its nearest superclass that has one. */
  ofClass(type: unknown): V | undefined {
    return this.allValues(type)[0];
  }

  /** The annotated methods, a class's own before inherited ones. Annotating an override replaces what it inherits. */
  methodsOf(type: Class, inheritedFirst = false): AnnotatedMethod<V>[] {
    let found: AnnotatedMethod<V>[] = [];
    for (const holder of lineage(type)) {
      const isOverridden = (name: string | symbol) =>
        String(name)[0] !== '#' && found.some((taken) => taken.name === name);
      const own = entriesOf(holder).filter(
        ({ annotation, name }) => annotation === this && name !== undefined && !isOverridden(name),
      ) as AnnotatedMethod<V>[];
      found = inheritedFirst ? [...own, ...found] : [...found, ...own];
    }
    return found;
  }

  /** The values on the class's methods, by method name. */
  byMethod(type: Class): Map<string | symbol, V> {
    return new Map(this.methodsOf(type).map(({ name, value }) => [name, value]));
  }
}
