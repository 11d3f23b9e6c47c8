import type { Class } from '../support/classes.js';
import { UNORDERED } from '../support/collections.js';
import { invalidConfiguration } from '../support/startup-error.js';
import {
  BEAN,
  COMPONENT,
  hasStereotype,
  IMPORT,
  ORDER,
  PROFILE,
  SCAN,
  SCOPE,
  type Scan,
  type ScopeName,
} from './decorators.js';
import type { Environment } from './environment.js';
import { isToken, labelOf, type Token, tokensFor } from './token.js';

/** How to make one bean. */
export interface BeanDefinition {
  readonly token: Token;
  /** Every token that it answers to. */
  readonly tokens: readonly Token[];
  readonly label: string;
  readonly scope: ScopeName;
  /** From `@Order`. */
  readonly order: number;
  /** The class or method that declares it, which may declare it in several contexts. */
  readonly origin: object;
  /** For a `@Bean` method: the bean that has the method, and the tokens of its arguments. */
  readonly factory?: {
    readonly owner: BeanDefinition;
    readonly method: string | symbol;
    readonly dependencies: readonly Token[];
  };
  create(owner: object, args: unknown[]): unknown;
}

const SCOPES: readonly unknown[] = ['singleton', 'prototype', 'request'];

function checkedScope(scope: ScopeName | undefined, label: string): ScopeName {
  if (scope === undefined || SCOPES.includes(scope)) return scope ?? 'singleton';
  throw invalidConfiguration(`${label} has the scope "${scope}". Use one of ${SCOPES.join(', ')}.`);
}

function componentsIn({ sources, include, exclude = [] }: Scan): Class[] {
  const isWanted = (type: Class) =>
    COMPONENT.ownValues(type).length > 0 &&
    (include?.some((stereotype) => hasStereotype(type, stereotype)) ?? true) &&
    !exclude.some((stereotype) => hasStereotype(type, stereotype));
  const found = new Set<unknown>(sources);
  for (const source of found) {
    if (typeof source === 'string' || source === undefined) {
      throw invalidConfiguration(`A scan was given ${source}. Give it classes or modules: import * as web from '…'.`);
    }
    if (typeof source !== 'object' || source === null) continue;
    for (const member of Object.values(source))
      if (typeof member === 'function' || isNamespace(member)) found.add(member);
  }
  return [...found].filter((type): type is Class => typeof type === 'function' && isWanted(type as Class));
}

/** For `export * as admin from …`. Bundlers turn a namespace into an object of getters. */
function isNamespace(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (Reflect.get(value, Symbol.toStringTag) === 'Module') return true;
  const members = Object.values(Object.getOwnPropertyDescriptors(value));
  return members.length > 0 && members.every((member) => member.get);
}

export function defineComponent(type: Class): BeanDefinition {
  const label = labelOf(type);
  return {
    token: type,
    tokens: [...tokensFor(type), ...COMPONENT.ownValues(type).flatMap(({ tokens }) => tokens)],
    label,
    scope: checkedScope(SCOPE.ownValues(type)[0], label),
    order: ORDER.ofClass(type) ?? UNORDERED,
    origin: type,
    create() {
      if (type.length === 0) return Reflect.construct(type, []);
      throw invalidConfiguration(
        `The constructor of ${label} has parameters, and their types inject nothing. Give each a default, like db = inject(Database).`,
      );
    },
  };
}

function defineBeans(type: Class, owner: BeanDefinition, isActive: (profiles?: readonly string[]) => boolean) {
  const methods = BEAN.methodsOf(type);
  if (methods.length === 0) return [];
  const [profiles, scopes, orders] = [PROFILE.byMethod(type), SCOPE.byMethod(type), ORDER.byMethod(type)];
  const active = methods.filter(({ name }) => isActive(profiles.get(name)));
  return active.map(({ name, on, value }): BeanDefinition => {
    const label = `${labelOf(value.token)} (${owner.label}.${String(name)})`;
    if (!isToken(value.token)) throw invalidConfiguration(`@Bean is given ${label}. Give it a class or a token().`);
    return {
      token: value.token,
      tokens: tokensFor(value.token),
      label,
      scope: checkedScope(scopes.get(name), label),
      order: orders.get(name) ?? ORDER.ofClass(value.token) ?? UNORDERED,
      origin: value,
      factory: { owner, method: name, dependencies: value.dependencies },
      // The instance's own property of that name gives the bean, so the method itself comes from its class.
      create: (instance, args) => on(name in instance ? type.prototype : instance).apply(instance, args),
    };
  });
}

/**
 * Follows imports and scans, and lists each bean once, in order of declaration.
 * @param added classes whose `@Bean` methods count only where the sources declare no bean for the token
 */
export function loadDefinitions(
  sources: readonly (Class | Scan)[],
  environment: Environment,
  added: readonly Class[] = [],
): BeanDefinition[] {
  const definitions: BeanDefinition[] = [];
  const seen = new Set<Class>();
  const isActive = (profiles?: readonly string[]) => !profiles || environment.matchesProfiles(...profiles);
  const load = (source: Class | Scan): void => {
    if (typeof source === 'function') loadClass(source);
    else if (source?.sources) componentsIn(source).forEach(loadClass);
    else
      throw invalidConfiguration(
        `A context was given ${typeof source === 'object' ? 'an object' : source}. Give it classes; a module goes in @ComponentScan.`,
      );
  };
  const loadClass = (type: Class): void => {
    if (seen.has(type) || !isActive(PROFILE.ownValues(type)[0])) return;
    seen.add(type);
    IMPORT.allValues(type).flat().forEach(load);
    const definition = defineComponent(type);
    definitions.push(definition, ...defineBeans(type, definition, isActive));
    SCAN.allValues(type).forEach(load);
  };
  sources.forEach(load);
  const own = definitions.splice(0);
  added.forEach(load);
  const isDeclared = (token: Token) => own.some(({ tokens }) => tokens.includes(token));
  return [...own, ...definitions.filter(({ factory, token }) => !factory || !isDeclared(token))];
}
