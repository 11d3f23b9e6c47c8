import {
  type AnnotatedMethodInfo,
  type AnnotationType,
  type Annotator,
  type Awaitable,
  annotation,
  type Class,
  currentRequest,
  type GuardedRoute,
  inject,
  type MethodInterceptor,
  type MethodInvocation,
  Order,
  StartupError,
  type WebRequest,
} from 'hono-webmvc';
import { AccessDeniedException } from './access-denied.js';
import { areRoles, hasAnyRole, type Principal } from './principal.js';
import { currentStandIn } from './run-as.js';
import { andThen, misconfigured } from './support.js';
import { Authentication } from './visitor.js';

type Check = (principal: Principal | undefined, ...args: unknown[]) => Awaitable<boolean>;

/** Whether the code of the class, or of a superclass, names the method as a call through `this` would. */
function callsItself(type: Class, methodName: string): boolean {
  if (type === Function.prototype) return false;
  const mentions = Function.prototype.toString.call(type).split(`.${methodName}`).slice(1);
  return mentions.some((rest) => !/^[\w$]/.test(rest)) || callsItself(Object.getPrototypeOf(type), methodName);
}

function misuse(message: string): StartupError {
  return new StartupError('MVC_DECORATOR_MISUSE', message);
}

/** What `@Secured` and `@PreAuthorize` share: finding out who calls, and refusing them. */
abstract class MethodGuard<Value> implements MethodInterceptor<Value> {
  abstract readonly annotation: AnnotationType<Value>;
  protected abstract readonly label: string;
  readonly #authentication = inject(Authentication, { optional: true });

  protected abstract admits(value: Value, principal: Principal | undefined, args: unknown[]): Awaitable<boolean>;

  checkMethod({ beanType, methodName, isHandler, hasHandlers, isIntercepted }: AnnotatedMethodInfo<Value>): void {
    if (!this.#authentication) {
      throw misconfigured(
        `${this.label} on ${beanType.name} has no way to tell who calls. Give createApp a subclass of AbstractSecurityWebApplicationInitializer.`,
      );
    }
    if (!isIntercepted && !hasHandlers) {
      throw misuse(
        `${this.label} on ${beanType.name} cannot guard ${methodName}, because that method is synchronous. Make it async or #private, or move the decorator to the other methods.`,
      );
    }
    if (isIntercepted && (!isHandler || callsItself(beanType, methodName))) this.#authentication.tracksRequests = true;
  }

  async invoke(call: MethodInvocation<Value>): Promise<unknown> {
    await (call.request ? this.checkRequest(call.value, call.request, call.args) : this.#checkCaller(call));
    return call.proceed();
  }

  protected checkRequest(value: Value, request: WebRequest, args: unknown[]): Awaitable<void> {
    const visitor = (this.#authentication as Authentication).visitorOf(request);
    return andThen(visitor.principal(request), (principal) =>
      andThen(this.admits(value, principal, args), (verdict) => {
        if (verdict !== true) throw visitor.refusal(principal);
      }),
    );
  }

  async #checkCaller({ value, args, target, methodName }: MethodInvocation<Value>): Promise<void> {
    const authentication = this.#authentication;
    const [request, standIn] = [currentRequest(), currentStandIn()];
    const visitorOf = (given: WebRequest | undefined) => given && authentication?.visitorOf(given);
    // A server that was started inside runAs must not lend that principal to its requests.
    if (standIn && visitorOf(standIn.request) === visitorOf(request)) {
      if ((await this.admits(value, standIn.principal, args)) !== true) throw new AccessDeniedException();
    } else if (request) await this.checkRequest(value, request, args);
    else {
      throw new AccessDeniedException(
        403,
        `${target.constructor.name}.${methodName} has ${this.label}, and was called outside a request. Call it inside runAs()`,
      );
    }
  }
}

/** Before a transaction begins, and before any interceptor that has no lower order. */
const ORDER = -1000;

function defineSecured(): AnnotationType<readonly string[]> {
  const secured: AnnotationType<readonly string[]> = annotation('Secured', { interceptor: () => SecuredGuard });
  @Order(ORDER)
  class SecuredGuard extends MethodGuard<readonly string[]> {
    readonly annotation = secured;
    protected readonly label = '@Secured';

    protected admits(roles: readonly string[], principal: Principal | undefined): boolean {
      return hasAnyRole(principal, roles);
    }

    beforeArguments(roles: readonly string[], request: WebRequest): Awaitable<void> {
      return this.checkRequest(roles, request, []);
    }
  }
  return secured;
}

function definePreAuthorize(): AnnotationType<Check> {
  const preAuthorize: AnnotationType<Check> = annotation('PreAuthorize', { interceptor: () => PreAuthorizeGuard });
  @Order(ORDER + 1)
  class PreAuthorizeGuard extends MethodGuard<Check> {
    readonly annotation = preAuthorize;
    protected readonly label = '@PreAuthorize';

    protected admits(check: Check, principal: Principal | undefined, args: unknown[]): Awaitable<boolean> {
      return check(principal, ...args);
    }
  }
  return preAuthorize;
}

const SECURED = /* @__PURE__ */ defineSecured();
const PRE_AUTHORIZE = /* @__PURE__ */ definePreAuthorize();

/** What the decorators of a route's handler ask for. */
export function decoratorsOf({ handler }: GuardedRoute): { roles: readonly string[] | undefined; hasCheck: boolean } {
  return { roles: handler?.getAnnotation(SECURED), hasCheck: handler?.getAnnotation(PRE_AUTHORIZE) !== undefined };
}

/**
 * Admits only a principal with one of these roles, to a handler or an async method of any bean. On a class, it stands
 * for all of those.
 * @example
 * \@Secured('ADMIN')
 * async dismiss(id: number) {}
 */
export function Secured(...roles: string[]): Annotator {
  if (areRoles(roles)) return SECURED(roles);
  throw misuse("@Secured needs one role or more. Write it like @Secured('ADMIN').");
}

/** The parameters of the method that the compiler has seen decorated. For a class, the function says what it takes. */
type ParametersOf<Target> = Target extends (...args: infer Args) => unknown ? Args : never[];

/**
 * Admits a call only if the function gives true. It gets the principal, undefined for the anonymous, and then the
 * method's arguments. It may be async.
 * @example
 * \@PreAuthorize((principal, owner) => principal?.name === owner)
 * async ordersOf(owner: string) {}
 */
export function PreAuthorize<Target, P extends Principal = Principal>(
  check: (principal: P | undefined, ...args: ParametersOf<Target>) => Awaitable<boolean>,
): (target: Target, context: { readonly kind: 'method' | 'class' }) => void;
export function PreAuthorize(check: Check, ...none: unknown[]): unknown {
  if (typeof check === 'function' && none.length === 0) return PRE_AUTHORIZE(check);
  throw misuse('@PreAuthorize takes one function. Write it like @PreAuthorize((principal, id) => …).');
}
