import { type Class, lineage } from '../support/classes.js';

export type Method = (...args: unknown[]) => unknown;

export type MethodKind = 'async' | 'generator' | 'synchronous';

export function kindOf(method: unknown): MethodKind {
  const tag = (method as { [Symbol.toStringTag]?: unknown } | undefined)?.[Symbol.toStringTag];
  if (tag === 'AsyncGeneratorFunction') return 'generator';
  return tag === 'AsyncFunction' ? 'async' : 'synchronous';
}

function functionsOf(holder: object): [string | symbol, Method][] {
  return Reflect.ownKeys(holder).flatMap((name): [string | symbol, Method][] => {
    const { value } = Object.getOwnPropertyDescriptor(holder, name) as PropertyDescriptor;
    return name !== 'constructor' && typeof value === 'function' ? [[name, value]] : [];
  });
}

/** The methods of a class that are not `#private`, inherited ones included. */
export function methodsOf(type: Class): Map<string | symbol, Method> {
  return new Map(
    lineage(type)
      .toReversed()
      .flatMap(({ prototype }) => functionsOf(prototype)),
  );
}

/** Those of the bean's methods that can be wrapped. An async arrow function in a field counts as one. */
export function asyncMethodsOf(bean: object): [string | symbol, Method][] {
  const all = new Map([...methodsOf(bean.constructor as Class), ...functionsOf(bean)]);
  return [...all].filter(([, method]) => kindOf(method) !== 'synchronous');
}
