import { Annotation, type ClassAnnotator, type MethodAnnotator } from '../support/annotations.js';
import { toArray } from '../support/collections.js';
import { StartupError } from '../support/startup-error.js';
import type { ArgumentSpec, ArgumentValues } from './argument.js';

type OneOrMore = string | readonly string[];

/** Which requests a mapping takes. */
export interface MappingOptions {
  readonly path?: OneOrMore;
  readonly method?: OneOrMore;
  /** All must hold: `a`, `!a`, `a=1`, `a!=1`. */
  readonly params?: OneOrMore;
  /** Written like `params`. */
  readonly headers?: OneOrMore;
  /** The types of body that it takes, such as `text/*` or `!text/plain`. */
  readonly consumes?: OneOrMore;
  /** The types that it can answer with. */
  readonly produces?: OneOrMore;
}

export type Mapping = { readonly [K in keyof MappingOptions]-?: readonly string[] } & {
  readonly args: readonly ArgumentSpec[];
};

export const MAPPING = new Annotation<Mapping>('class', 'method');

const OPTIONS = ['path', 'method', 'params', 'headers', 'consumes', 'produces'];

function mapping(
  name: string,
  where: OneOrMore | MappingOptions | undefined,
  args: readonly ArgumentSpec[],
  verb?: string,
) {
  const options: MappingOptions =
    typeof where === 'object' && !Array.isArray(where) ? (where as MappingOptions) : { path: where as OneOrMore };
  const decorator = MAPPING.decorator(name, [where, ...args], {
    path: toArray(options.path),
    method: toArray(verb ?? options.method).map((method) => method.toUpperCase()),
    params: toArray(options.params),
    headers: toArray(options.headers),
    consumes: toArray(options.consumes),
    produces: toArray(options.produces),
    args,
  });
  const isKnown = (key: string) => OPTIONS.includes(key) && !(verb && key === 'method');
  if (typeof where === 'function' || !Object.keys(options).every(isKnown)) {
    throw new StartupError(
      'MVC_DECORATOR_MISUSE',
      `The first argument of @${name}() is not a mapping. Give a path ('' for none), several, or { ${OPTIONS.filter(isKnown).join(', ')} }.`,
    );
  }
  return decorator;
}

/**
 * Maps requests to a method, whose parameters are checked against the argument list. On a class, it gives a path and
 * conditions that all of the class's mappings share.
 * @example
 * \@Controller()
 * \@RequestMapping('/orders') // goes before the path of each handler
 * class OrderController {}
 */
export function RequestMapping<const Specs extends readonly ArgumentSpec[]>(
  where?: OneOrMore | MappingOptions,
  ...args: Specs
): MethodAnnotator<ArgumentValues<Specs>> & (Specs extends readonly [] ? ClassAnnotator : unknown) {
  return mapping('RequestMapping', where, args);
}

/** A `@RequestMapping` for one HTTP method. */
export type MethodMapping = <const Specs extends readonly ArgumentSpec[]>(
  where?: OneOrMore | Omit<MappingOptions, 'method'>,
  ...args: Specs
) => MethodAnnotator<ArgumentValues<Specs>>;

/**
 * Maps GET, and with it HEAD.
 * @example
 * \@GetMapping('/orders/{id}', pathVariable('id', z.int()))
 * show(id: number) { return new ModelAndView('orders/show', { id }); }
 */
export const GetMapping: MethodMapping = (where, ...args) => mapping('GetMapping', where, args, 'GET');
/**
 * Maps POST.
 * @example
 * \@PostMapping('/subscribe', requestParam('email', z.email()))
 * subscribe(email: string) { return 'redirect:/thanks'; }
 */
export const PostMapping: MethodMapping = (where, ...args) => mapping('PostMapping', where, args, 'POST');
/** Maps PUT. */
export const PutMapping: MethodMapping = (where, ...args) => mapping('PutMapping', where, args, 'PUT');
/** Maps PATCH. */
export const PatchMapping: MethodMapping = (where, ...args) => mapping('PatchMapping', where, args, 'PATCH');
/** Maps DELETE. */
export const DeleteMapping: MethodMapping = (where, ...args) => mapping('DeleteMapping', where, args, 'DELETE');
