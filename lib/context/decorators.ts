import { Annotation, type Annotator, type ClassAnnotator, type MethodAnnotator } from '../support/annotations.js';
import type { Awaitable } from '../support/awaitable.js';
import type { Class } from '../support/classes.js';
import { toArray } from '../support/collections.js';
import type { InjectionToken, PrivateClass, Token } from './token.js';

/** A class, or a module namespace (`import * as web`) whose exported classes are looked at. */
export type ScanSource = Class<unknown> | Readonly<Record<string, unknown>>;

/** A decorator that makes a class a bean, such as `Controller` or `Service`. */
export type Stereotype = (...args: never[]) => ClassAnnotator;

/** Narrows a scan to classes with one of the `include` stereotypes and none of the `exclude` ones. */
export interface ScanFilters {
  readonly include?: readonly Stereotype[];
  readonly exclude?: readonly Stereotype[];
}

export interface Scan extends ScanFilters {
  readonly sources: readonly ScanSource[];
}

export type ScopeName = 'singleton' | 'prototype' | 'request';

type Beans<Tokens extends readonly Token[]> = { -readonly [K in keyof Tokens]: BeanOf<Tokens[K]> };
export type BeanOf<K> = K extends (...args: never[]) => unknown
  ? unknown
  : K extends Class<infer T> | InjectionToken<infer T>
    ? T
    : K extends PrivateClass<infer T>
      ? T
      : never;

export const COMPONENT = new Annotation<{ stereotypes: readonly Stereotype[]; tokens: readonly Token[] }>('class');
export const SCAN = new Annotation<Scan>('class');
export const IMPORT = new Annotation<readonly Class[]>('class');
export const BEAN = new Annotation<{ token: Token; dependencies: readonly Token[] }>('method');
export const PROFILE = new Annotation<readonly string[]>('class', 'method');
export const ORDER = new Annotation<number>('class', 'method');
export const SCOPE = new Annotation<ScopeName>('class', 'method');
export const POST_CONSTRUCT = new Annotation<true>('method');
export const PRE_DESTROY = new Annotation<true>('method');

export function stereotype(name: string, given: readonly unknown[], ...stereotypes: Stereotype[]): ClassAnnotator {
  return COMPONENT.decorator(name, given, { stereotypes: [...stereotypes, Component], tokens: given as Token[] });
}

export function hasStereotype(type: Token, wanted: Stereotype): boolean {
  return COMPONENT.ownValues(type as Class).some(({ stereotypes }) => stereotypes.includes(wanted));
}

/**
 * Makes a scanned class a bean, known by its class, its superclasses and any tokens given here.
 * @example
 * \@Component(ViewResolver)
 * class PdfViewResolver implements ViewResolver {}
 */
export function Component(...tokens: Token[]): ClassAnnotator {
  return stereotype('Component', tokens);
}

/**
 * A `@Component()` that holds business logic.
 * @example
 * \@Service()
 * class Checkout {
 *   readonly #orders = inject(Orders);
 * }
 */
export function Service(...tokens: Token[]): ClassAnnotator {
  return stereotype('Service', tokens, Service);
}

/** A `@Component()` that reaches storage. */
export function Repository(...tokens: Token[]): ClassAnnotator {
  return stereotype('Repository', tokens, Repository);
}

/** A `@Component()` that declares other beans, through `@Bean`, `@Import` and `@ComponentScan`. */
export function Configuration(...none: []): ClassAnnotator {
  return stereotype('Configuration', none, Configuration);
}

/**
 * Registers the components that these modules export. It takes modules, not paths, so it survives bundling.
 * @example
 * \@Configuration()
 * \@ComponentScan(services) // import * as services from './services/index.js'
 * class RootConfig {}
 */
export function ComponentScan(source: ScanSource | readonly ScanSource[], filters?: ScanFilters): ClassAnnotator {
  return SCAN.decorator('ComponentScan', [source, filters], { ...filters, sources: toArray(source) });
}

/** Registers these classes, and what they declare, before this one. */
export function Import(...classes: (Class | readonly Class[])[]): ClassAnnotator {
  return IMPORT.decorator('Import', classes, classes.flat());
}

/**
 * Declares what the method returns as a bean. The method may be async, and gets the beans listed after the token.
 * @example
 * \@Bean(Database, Environment)
 * async database(env: Environment) { return Database.open(env.get('DATABASE_FILE', z.string())); }
 */
export function Bean<K extends Token, const Dependencies extends readonly Token[]>(
  token: K,
  ...dependencies: Dependencies
): MethodAnnotator<Beans<Dependencies>, Awaitable<BeanOf<K>>> {
  return BEAN.decorator('Bean', [token, ...dependencies], { token, dependencies });
}

/** Registers the class or bean only if one of these holds: `dev`, `!production`, `cloud & eu`. */
export function Profile(...expressions: (string | readonly string[])[]): Annotator {
  return PROFILE.decorator('Profile', expressions, expressions.flat());
}

/** Sorts beans of one token, advice and initializers. Lower comes first, and no order comes last. */
export function Order(order: number, ...none: []): Annotator {
  return ORDER.decorator('Order', [order, ...none], order);
}

/** `prototype` makes an instance for each injection; `request` one for each request, closed when that ends. */
export function Scope(scope: ScopeName, ...none: []): Annotator {
  return SCOPE.decorator('Scope', [scope, ...none], scope);
}

/** Runs once the bean is constructed, after the same step of the beans that it injects. May be async. */
export function PostConstruct(...none: []): MethodAnnotator<[]> {
  return POST_CONSTRUCT.decorator('PostConstruct', none, true);
}

/**
 * Runs when the bean's context or request closes, in reverse order of construction. May be async.
 * @example
 * \@PreDestroy()
 * close() { return this.pool.end(); }
 */
export function PreDestroy(...none: []): MethodAnnotator<[]> {
  return PRE_DESTROY.decorator('PreDestroy', none, true);
}
