import type { ControllerRoute } from '../controller/controller-routes.js';
import { Annotation, type Annotator } from '../support/annotations.js';
import { toArray } from '../support/collections.js';
import { StartupError } from '../support/startup-error.js';
import { type CorsRule, checkCorsRule, joinRules, toOriginPatterns, toOrigins } from './cors-rule.js';

type OneOrMore = string | readonly string[];

/** The options of `@CrossOrigin`. */
export interface CrossOriginOptions {
  /** Such as `https://app.example.com`. Any by default. */
  readonly origins?: OneOrMore;
  /** Such as `https://*.example.com` or `http://localhost:[*]`. */
  readonly originPatterns?: OneOrMore;
  /** Those of the mapping by default. */
  readonly methods?: OneOrMore;
  /** Any by default. */
  readonly allowedHeaders?: OneOrMore;
  /** The response headers that scripts may read. */
  readonly exposedHeaders?: OneOrMore;
  /** Whether the browser may send cookies. It needs `origins` or `originPatterns`. */
  readonly allowCredentials?: boolean;
  /** Seconds for which a browser may keep the answer to a preflight. 1,800 by default. */
  readonly maxAge?: number;
}

const CROSS_ORIGIN = new Annotation<CorsRule>('class', 'method');
const OPTIONS = [
  'origins',
  'originPatterns',
  'methods',
  'allowedHeaders',
  'exposedHeaders',
  'allowCredentials',
  'maxAge',
];

function ruleFor(options: CrossOriginOptions): CorsRule {
  const list = <T>(given: OneOrMore | undefined, convert: (items: string[]) => T) =>
    given === undefined ? undefined : convert(toArray(given));
  return {
    origins: list(options.origins, toOrigins),
    originPatterns: list(options.originPatterns, toOriginPatterns),
    methods: list(options.methods, (methods) => methods.map((method) => method.toUpperCase())),
    headers: list(options.allowedHeaders, (names) => names.map((name) => name.toLowerCase())),
    exposedHeaders: list(options.exposedHeaders, (names) => names),
    allowsCredentials: options.allowCredentials,
    maxAge: options.maxAge,
  };
}

/**
 * Lets pages of other origins call a handler, or all those of a controller. It adds to the path's CORS mapping.
 * @example
 * \@CrossOrigin({ origins: 'https://app.example.com', allowCredentials: true })
 */
export function CrossOrigin(options: CrossOriginOptions = {}, ...none: []): Annotator {
  const decorator = CROSS_ORIGIN.decorator('CrossOrigin', [options, ...none], ruleFor(options));
  if (typeof options === 'object' && Object.keys(options).every((name) => OPTIONS.includes(name))) return decorator;
  throw new StartupError(
    'MVC_DECORATOR_MISUSE',
    `@CrossOrigin() has an unknown option. Give it { ${OPTIONS.join(', ')} }.`,
  );
}

/** What the decorators on a handler and on its class say together. */
export function crossOriginOf({ handler, conditions: { methods } }: ControllerRoute): CorsRule | undefined {
  const own = CROSS_ORIGIN.methodsOf(handler.beanType).find(({ name }) => name === handler.methodName)?.value;
  const rule = joinRules(CROSS_ORIGIN.ofClass(handler.beanType), own);
  if (!rule) return undefined;
  checkCorsRule(rule, `@CrossOrigin on ${handler}`, 'its origins');
  return { ...rule, methods: rule.methods ?? (methods.length > 0 ? methods : undefined) };
}
