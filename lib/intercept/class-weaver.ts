import { BeanMaker } from '../context/bean-maker.js';
import type { BeanRegistry, RegisteredBean } from '../context/bean-registry.js';
import { defineComponent } from '../context/definitions.js';
import type { Admission, Apply, HandlerWeaver } from '../controller/handler-weaving.js';
import { type AnnotatedMethod, annotationValues, CUSTOM_ANNOTATIONS } from '../support/annotations.js';
import { type Awaitable, andThen, mapInOrder } from '../support/awaitable.js';
import type { Class } from '../support/classes.js';
import { invalidConfiguration } from '../support/startup-error.js';
import { checkUses, type UsedAnnotation } from './annotation-checks.js';
import { asyncMethodsOf } from './bean-methods.js';
import { type Link, runLinks, unwrapped, wrapperFor } from './interception.js';
import { MethodInterceptor } from './method-interceptor.js';

function isListed(registry: BeanRegistry | undefined, type: Class): boolean {
  if (!registry) return false;
  const lists = ({ origin, tokens }: RegisteredBean) => origin === type && tokens.includes(MethodInterceptor);
  return registry.definitions.some(lists) || isListed(registry.parent, type);
}

/** Brings the method interceptors to the annotated methods of one class. */
export class ClassWeaver implements HandlerWeaver {
  readonly annotations: ReadonlySet<UsedAnnotation>;
  /** By context: the interceptors for this class's annotations, in order. */
  readonly #interceptors = new WeakMap<BeanRegistry, readonly MethodInterceptor[]>();

  constructor(annotations: ReadonlySet<UsedAnnotation>) {
    this.annotations = annotations;
  }

  /** The interceptors may need this very bean, so a wrapper looks for them when it is first called. */
  weave(bean: object, { registry, factory, scope }: RegisteredBean): void {
    const type = bean.constructor as Class;
    // The start could not know the class of a bean that a method makes on demand.
    if (factory && scope !== 'singleton') this.#checkMethods(type, this.#allInterceptorsNow(registry));
    for (const [name, method] of asyncMethodsOf(bean)) {
      if (![...this.annotations].some((used) => annotationValues(used.type, type, name).length > 0)) continue;
      let links: readonly Link[] | undefined;
      const find = () =>
        links ??
        andThen(this.#interceptorsOf(registry), (interceptors) => {
          links = linksFor(interceptors, type, name);
          return links;
        });
      const value = wrapperFor(method, bean, String(name), find);
      if (!Reflect.defineProperty(bean, name, { value, configurable: true, writable: true }))
        throw invalidConfiguration(
          `${type.name} is frozen, so its annotated methods cannot be wrapped. Do not freeze it.`,
        );
    }
  }

  async check(type: Class, definition: RegisteredBean): Promise<void> {
    const interceptors = await this.#interceptorsOf(definition.registry);
    this.#checkMethods(type, interceptors);
    const { parent, host } = definition.registry;
    const child = !parent && interceptors.length === 0 && host.holderOf(MethodInterceptor);
    if (!child) return;
    host.logger.warn(
      `${type.name} is in the root context, where the MethodInterceptor beans of "${child}" do not wrap it. If one of them should wrap it, move that interceptor to getRootConfig().`,
    );
  }

  aroundHandler({ token, registry }: RegisteredBean, { name, on }: AnnotatedMethod<unknown>) {
    const links = linksFor(this.#interceptors.get(registry) ?? [], token as Class, name);
    if (links.length === 0) return undefined;
    const methodName = String(name);
    const early = links.filter(({ interceptor }) => interceptor.beforeArguments);
    const admit: Admission = (request) =>
      mapInOrder(early, ({ interceptor, value }) => interceptor.beforeArguments?.(value, request));
    const apply: Apply = (target, args, request) =>
      runLinks(links, { target, methodName, args, request }, unwrapped(on(target)));
    return { apply, admit: early.length > 0 ? admit : undefined };
  }

  #interceptorsOf(registry: BeanRegistry): Awaitable<readonly MethodInterceptor[]> {
    return this.#interceptors.get(registry) ?? this.#prepareInterceptors(registry);
  }

  async #prepareInterceptors(registry: BeanRegistry): Promise<readonly MethodInterceptor[]> {
    // A constructor that has called a wrapped method returns first, since an interceptor may need its bean.
    await undefined;
    const all: unknown[] = [];
    for (const definition of this.#definitionsIn(registry)) all.push((await new BeanMaker().prepare(definition)).bean);
    return this.#keep(registry, all);
  }

  #allInterceptorsNow(registry: BeanRegistry): readonly MethodInterceptor[] {
    const obtain = (definition: RegisteredBean) => new BeanMaker().obtainFinished(definition);
    return this.#interceptors.get(registry) ?? this.#keep(registry, this.#definitionsIn(registry).map(obtain));
  }

  #definitionsIn(registry: BeanRegistry): RegisteredBean[] {
    for (const { interceptor } of this.annotations) {
      const type = interceptor?.();
      if (type && !isListed(registry, type)) registry.ensure(defineComponent(type), MethodInterceptor);
    }
    return registry.findAll(MethodInterceptor);
  }

  #keep(registry: BeanRegistry, beans: unknown[]): readonly MethodInterceptor[] {
    const all = beans as MethodInterceptor[];
    const odd = all.find(({ annotation, invoke }) => !CUSTOM_ANNOTATIONS.has(annotation) || !invoke);
    if (odd) {
      throw invalidConfiguration(
        `The MethodInterceptor ${odd.constructor.name} lacks invoke, or its annotation. Give it an invoke method, and set its annotation field to what annotation() returned.`,
      );
    }
    const own = all.filter(({ annotation }) => [...this.annotations].some(({ type }) => type === annotation));
    this.#interceptors.set(registry, own);
    return own;
  }

  #checkMethods(type: Class, interceptors: readonly MethodInterceptor[]): void {
    for (const used of this.annotations) {
      for (const interceptor of interceptors.filter(({ annotation }) => annotation === used.type))
        checkUses(used, interceptor, type);
    }
  }
}

function linksFor(interceptors: readonly MethodInterceptor[], type: Class, name: string | symbol): Link[] {
  return interceptors.flatMap((interceptor) =>
    annotationValues(interceptor.annotation, type, name).map((value) => ({ interceptor, value })),
  );
}
