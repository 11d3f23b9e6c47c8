import { INTERCEPT } from '../http/streams.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import { kindOf, type Method } from './bean-methods.js';
import type { MethodInterceptor, MethodInvocation } from './method-interceptor.js';

/** One interceptor, with the value of the annotation that brings it to a method. */
export interface Link {
  readonly interceptor: MethodInterceptor;
  readonly value: unknown;
}

export type Call = Pick<MethodInvocation, 'target' | 'methodName' | 'args' | 'request'>;

export async function runLinks(links: readonly Link[], call: Call, method: Method, index = 0): Promise<unknown> {
  const link = links[index];
  if (!link) return method.apply(call.target, call.args);
  const proceed = () => runLinks(links, call, method, index + 1);
  return link.interceptor.invoke({ ...call, value: link.value, proceed });
}

/** What each wrapper stands in for. */
const ORIGINALS = new WeakMap<Method, Method>();

/** A bean that two apps share has been wrapped before. */
export function unwrapped(method: Method): Method {
  return ORIGINALS.get(method) ?? method;
}

function generatorFor(intercept: () => unknown): AsyncGenerator {
  let intercepted: unknown;
  const once = () => {
    intercepted ??= intercept();
    return intercepted;
  };
  async function* items() {
    return yield* (await once()) as AsyncGenerator;
  }
  return Object.assign(items(), { [INTERCEPT]: once });
}

/** A method of the same kind, which runs the original behind the links. */
export function wrapperFor(
  method: Method,
  target: object,
  methodName: string,
  find: () => Awaitable<readonly Link[]>,
): Method {
  const original = unwrapped(method);
  const run = (args: unknown[]) =>
    andThen(find(), (links) => runLinks(links, { target, methodName, args, request: undefined }, original));
  const call: Method = async (...args) => run(args);
  const wrapper: Method =
    kindOf(original) === 'generator'
      ? Object.setPrototypeOf(
          (...args: unknown[]) => generatorFor(() => call(...args)),
          Object.getPrototypeOf(original),
        )
      : call;
  ORIGINALS.set(wrapper, original);
  return wrapper;
}
