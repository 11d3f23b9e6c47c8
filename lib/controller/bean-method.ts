import type { ApplicationContext } from '../context/application-context.js';
import type { RegisteredBean } from '../context/bean-registry.js';
import { isToken, labelOf, type Token } from '../context/token.js';
import { WebRequest } from '../servlet/web-request.js';
import { WebResponse } from '../servlet/web-response.js';
import { HttpSession } from '../session/http-session.js';
import type { AnnotatedMethod } from '../support/annotations.js';
import { type Awaitable, andThen, isPromise, mapInOrder } from '../support/awaitable.js';
import type { Class } from '../support/classes.js';
import { invalidConfiguration } from '../support/startup-error.js';
import { Model } from '../view/model.js';
import { RedirectAttributes } from '../view/redirect-attributes.js';
import { Argument, type ArgumentReader, type ArgumentSetup, type ArgumentSpec } from './argument.js';
import { HandlerMethod } from './handler-method.js';
import { type Invocation, SessionStatus } from './invocation.js';

export interface MethodSetup extends ArgumentSetup {
  readonly beans: ApplicationContext;
}

/** A method of a controller or an advice, with its arguments planned. */
export interface BeanMethod {
  readonly handler: HandlerMethod;
  /** @param leading what the method gets before its arguments */
  call(call: Invocation, leading?: unknown[]): Awaitable<unknown>;
}

const FRAMEWORK_ARGUMENTS = new Map<unknown, ArgumentReader>([
  [WebRequest, (call) => call.request],
  [WebResponse, (call) => call.response],
  [Model, (call) => call.model],
  [RedirectAttributes, (call) => call.useRedirectAttributes()],
  [SessionStatus, (call) => call.useSessionStatus()],
  [HttpSession, (call) => call.request.sessionAccess.findOrCreate()],
  [Intl.Locale, (call) => call.request.getLocale()],
]);

function definitionReader(definition: RegisteredBean, beans: ApplicationContext): ArgumentReader {
  if (definition.scope !== 'singleton') return (call) => beans.prepare(definition, call.request.beanScope);
  const bean = beans.instanceOf(definition);
  return () => bean;
}

function beanReader(token: Token, beans: ApplicationContext, handler: HandlerMethod): ArgumentReader {
  const chain = [{ label: String(handler) }];
  if (!beans.containsBean(token)) throw beans.registry.missing(token, chain);
  const definition = beans.registry.find(token, chain);
  if (!definition) return () => beans.getBean(token);
  return definitionReader(definition, beans);
}

function readerFor(spec: ArgumentSpec, setup: MethodSetup, handler: HandlerMethod): ArgumentReader {
  if (spec instanceof Argument) {
    const { schema, name, kind } = spec.plan;
    if (schema === undefined || schema._zod) return spec.plan.compile(setup);
    throw invalidConfiguration(
      `In ${handler}, the ${kind} ${name ?? ''} is given no zod 4 schema. Give it one from "zod".`,
    );
  }
  if (isToken(spec)) return FRAMEWORK_ARGUMENTS.get(spec) ?? beanReader(spec, setup.beans, handler);
  throw invalidConfiguration(`${handler} lists ${labelOf(spec)}. List arguments such as requestParam('q'), or tokens.`);
}

function readArguments(readers: readonly ArgumentReader[], call: Invocation): Awaitable<unknown[]> {
  const values: unknown[] = [];
  for (const read of readers) {
    const value = read(call);
    if (isPromise(value)) {
      return Promise.resolve(value).then((settled) => {
        values.push(settled);
        return mapInOrder(readers, (reader) => reader(call), values);
      });
    }
    values.push(value);
  }
  return values;
}

function applierFor(
  definition: RegisteredBean,
  { on }: AnnotatedMethod<unknown>,
  beans: ApplicationContext,
): (call: Invocation, values: unknown[]) => unknown {
  if (definition.scope !== 'singleton') {
    const beanFor = definitionReader(definition, beans);
    return (call, values) => andThen(beanFor(call) as Awaitable<object>, (bean) => on(bean).apply(bean, values));
  }
  const bean = beans.instanceOf(definition) as object;
  const method = on(bean);
  return (_, values) => method.apply(bean, values);
}

export function compileMethod(
  definition: RegisteredBean,
  method: AnnotatedMethod<{ readonly args: readonly ArgumentSpec[] }>,
  setup: MethodSetup,
): BeanMethod {
  const handler = new HandlerMethod(definition.token as Class, String(method.name));
  const readers = method.value.args.map((spec) => readerFor(spec, setup, handler));
  const apply = applierFor(definition, method, setup.beans);
  return {
    handler,
    call(call, leading) {
      const values = readArguments(readers, call);
      if (!leading && !isPromise(values)) return apply(call, values);
      return andThen(values, (read) => apply(call, leading ? [...leading, ...read] : read));
    },
  };
}
