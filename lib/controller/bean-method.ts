import type { BeanFactory } from '../context/bean-factory.js';
import { BeanMaker } from '../context/bean-maker.js';
import type { RegisteredBean } from '../context/bean-registry.js';
import { Held } from '../context/injection.js';
import { isToken, labelOf, type Token } from '../context/token.js';
import { weaverOf } from '../context/weaving.js';
import { WebResponse } from '../exchange/web-response.js';
import { WebRequest } from '../servlet/servlet-api.js';
import { HttpSession } from '../session/http-session.js';
import type { AnnotatedMethod } from '../support/annotations.js';
import { type Awaitable, andThen, isPromise } from '../support/awaitable.js';
import type { Class } from '../support/classes.js';
import { invalidConfiguration } from '../support/startup-error.js';
import { Model } from '../view/model.js';
import { RedirectAttributes } from '../view/redirect-attributes.js';
import { Argument, type ArgumentReader, type ArgumentSetup, type ArgumentSpec } from './argument.js';
import { HandlerMethod } from './handler-method.js';
import type { Admission, Apply, HandlerWeaver } from './handler-weaving.js';
import { type Invocation, SessionStatus } from './invocation.js';
import type { ReturnValueHandler } from './return-values.js';

export interface MethodSetup extends ArgumentSetup {
  readonly beans: BeanFactory;
  readonly returnValueHandlers: readonly ReturnValueHandler[];
}

/** A method of a controller or an advice, with its arguments planned. */
export interface BeanMethod {
  readonly handler: HandlerMethod;
  /** Set if a method interceptor is to be asked before the arguments are read. It refuses by throwing. */
  readonly admit: Admission | undefined;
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

function prepareFor(request: WebRequest, definition: RegisteredBean): Promise<Held> {
  return new BeanMaker(request.exchange.beanScopeFor(request)).prepare(definition);
}

function definitionReader(definition: RegisteredBean, beans: BeanFactory): ArgumentReader {
  if (definition.scope !== 'singleton') return ({ request }) => prepareFor(request, definition);
  const held = new Held(beans.instanceOf(definition));
  return () => held;
}

function beanReader(token: Token, beans: BeanFactory, handler: HandlerMethod): ArgumentReader {
  const chain = [{ label: String(handler) }];
  if (!beans.registry.has(token)) throw beans.registry.missing(token, chain);
  const definition = beans.registry.find(token, chain);
  if (!definition) return () => new Held(beans.getBean(token));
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
  throw invalidConfiguration(
    `${handler} lists ${labelOf(spec)} as an argument. List only arguments such as requestParam('q'), or the tokens of beans.`,
  );
}

function unheld(value: unknown): unknown {
  return value instanceof Held ? value.bean : value;
}

function readArguments(
  readers: readonly ArgumentReader[],
  call: Invocation,
  values: unknown[],
  from = 0,
): Awaitable<unknown[]> {
  for (let index = from; index < readers.length; index++) {
    const value = (readers[index] as ArgumentReader)(call);
    if (isPromise(value)) return readLater(readers, call, values, index, value);
    values[index] = unheld(value);
  }
  return values;
}

async function readLater(
  readers: readonly ArgumentReader[],
  call: Invocation,
  values: unknown[],
  index: number,
  value: Promise<unknown>,
) {
  values[index] = unheld(await value);
  return readArguments(readers, call, values, index + 1);
}

/** The controllers and advice that are no singletons. One instance serves all the methods that a request calls. */
class RequestControllers extends Map<RegisteredBean, Promise<Held>> {}

function controllerFor(request: WebRequest, definition: RegisteredBean): Promise<Held> {
  const controllers = request.exchange.state(RequestControllers);
  const made = controllers.get(definition) ?? prepareFor(request, definition);
  controllers.set(definition, made);
  return made;
}

function applierFor(definition: RegisteredBean, apply: Apply, beans: BeanFactory) {
  if (definition.scope !== 'singleton') {
    return ({ request }: Invocation, values: unknown[]) =>
      controllerFor(request, definition).then(({ bean }) => apply(bean as object, values, request));
  }
  const bean = beans.instanceOf(definition) as object;
  return ({ request }: Invocation, values: unknown[]) => apply(bean, values, request);
}

export function compileMethod(
  definition: RegisteredBean,
  method: AnnotatedMethod<{ readonly args: readonly ArgumentSpec[] }>,
  setup: MethodSetup,
  isHandler = false,
): BeanMethod {
  const handler = new HandlerMethod(definition.token as Class, String(method.name));
  const readers = method.value.args.map((spec) => readerFor(spec, setup, handler));
  const woven = isHandler ? weaverOf<HandlerWeaver>(definition.token)?.aroundHandler(definition, method) : undefined;
  const apply = applierFor(
    definition,
    woven?.apply ?? ((bean, args) => method.on(bean).apply(bean, args)),
    setup.beans,
  );
  return {
    handler,
    admit: woven?.admit,
    call(call, leading) {
      const values = readArguments(readers, call, new Array(readers.length));
      if (!leading && !isPromise(values)) return apply(call, values);
      return andThen(values, (read) => apply(call, leading ? [...leading, ...read] : read));
    },
  };
}
