import { ApplicationContext, type Argument, type Awaitable, argument, type WebRequest } from 'hono-webmvc';
import type { Principal } from './principal.js';
import { andThen, checkOptions } from './support.js';
import { Authentication, findVisitor, type Visitor } from './visitor.js';

function visitorOf(request: WebRequest): Visitor {
  const known = findVisitor(request);
  if (known) return known;
  const context = request.getBean(ApplicationContext);
  if (context.containsBean(Authentication)) return context.getBean(Authentication).visitorOf(request);
  throw new Error(
    'Nothing can tell who is signed in. Give createApp a subclass of AbstractSecurityWebApplicationInitializer',
  );
}

/**
 * Who is signed in, for an interceptor or a filter. Undefined for the anonymous.
 * @example
 * logger.info(`${(await principalOf(request))?.name ?? '-'} ${request.requestURI}`)
 */
export function principalOf<P extends Principal = Principal>(request: WebRequest): Awaitable<P | undefined> {
  return visitorOf(request).principal(request) as Awaitable<P | undefined>;
}

/**
 * The argument for who is signed in. It refuses the anonymous, unless it is `optional`.
 * @example
 * \@GetMapping('/profile', principal<Account>())
 * profile(account: Account) {}
 */
export function principal<P extends Principal = Principal>(options?: { readonly optional?: false }): Argument<P>;
export function principal<P extends Principal = Principal>(options: {
  readonly optional: boolean;
}): Argument<P | undefined>;
export function principal(options: { readonly optional?: boolean } = {}): Argument<Principal | undefined> {
  checkOptions('principal()', options, ['optional']);
  if (options.optional) return argument((request) => visitorOf(request).principalToShow(request));
  return argument((request) => {
    const visitor = visitorOf(request);
    return andThen(visitor.principal(request), (found) => {
      if (found) return found;
      throw visitor.refusal(found);
    });
  });
}
