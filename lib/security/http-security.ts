import { type Awaitable, PathMatcher, type SecurityScheme, type WebRequest } from 'hono-webmvc';
import { type CsrfOptions, CsrfProtection } from './csrf.js';
import { areRoles, hasAnyRole, type Principal } from './principal.js';
import { DENY_ALL, labelOf, methodForRules, PERMIT_ALL, type Requirement, type Rule, Rules } from './rules.js';
import { checkOptions, listOf, misconfigured } from './support.js';

/** The requests that a rule is for: path patterns within the context path, and optionally methods. */
export type RequestMatch =
  | string
  | readonly string[]
  | { readonly path: string | readonly string[]; readonly method?: string | readonly string[] | undefined };

/** Says what the requests that were given to `authorize` need. Call one of its methods. */
export interface AuthorizedRequests {
  /** Admits a principal with one of these roles. */
  hasRole(...anyOf: string[]): HttpSecurity;
  /** Admits whoever is signed in. */
  authenticated(): HttpSecurity;
  /** Admits everybody, and does not look for a principal. */
  permitAll(): HttpSecurity;
  denyAll(): HttpSecurity;
  /** Admits the request if the function gives true. It may be async. */
  access<P extends Principal = Principal>(
    decide: (principal: P | undefined, request: WebRequest) => Awaitable<boolean>,
  ): HttpSecurity;
}

/** The options of `http.formLogin()`. */
export interface FormLoginOptions {
  /** The path of your own login page, whose form posts to that same path. By default, a plain page at `/login`. */
  readonly loginPage?: string | undefined;
}

/** The options of `http.httpBasic()`. */
export interface HttpBasicOptions {
  /** What the challenge calls the protected area. `Restricted` by default. */
  readonly realm?: string | undefined;
}

/** The options of `http.authenticateWith()`. */
export interface AuthenticateOptions {
  /** How OpenAPI describes the credentials. `{ type: 'http', scheme: 'bearer' }` by default. */
  readonly scheme?: SecurityScheme | undefined;
}

type Authenticate<P = Principal> = (request: WebRequest) => Awaitable<P | null | undefined>;

/** What a security initializer configures. The ways to sign in are asked in the order given, until one has a principal. */
export interface HttpSecurity {
  /** Adds a rule. The first rule that matches a request decides, and a request that matches none is refused. */
  authorize(requests: RequestMatch): AuthorizedRequests;
  /** Signs users in by a form, and out by a POST to `/logout`. It needs a `UserDetailsService` bean. */
  formLogin(options?: FormLoginOptions): this;
  /** Takes a name and a password from the Authorization header. It needs a `UserDetailsService` bean. */
  httpBasic(options?: HttpBasicOptions): this;
  /** Adds a way of your own to tell who a request comes from. The function gives undefined if it cannot say. */
  authenticateWith<P extends Principal>(authenticate: Authenticate<P>, options?: AuthenticateOptions): this;
  /** Makes exceptions to the refusal of requests that pages of other origins send. */
  csrf(options: CsrfOptions): this;
}

export type SignInMethod =
  | ({ readonly kind: 'form' } & FormLoginOptions)
  | ({ readonly kind: 'basic' } & HttpBasicOptions)
  | ({ readonly kind: 'custom'; readonly authenticate: Authenticate } & AuthenticateOptions);

interface DraftRule {
  readonly targets: readonly Omit<Rule, 'requirement'>[];
  requirement?: Requirement;
}

function toMatcher(path: string): PathMatcher {
  if (typeof path !== 'string')
    throw misconfigured(`authorize() is given the path ${path}. Give it one like /admin/**.`);
  const name = /\/:(\w+)/.exec(path)?.[1];
  if (!name) return new PathMatcher(path, 'a security rule');
  throw misconfigured(`In the security rule for ${path}, ":${name}" is plain text. For a variable, write {${name}}.`);
}

function toMethod(method: string): string {
  if (typeof method === 'string' && /^[a-z-]+$/i.test(method)) return methodForRules(method.toUpperCase());
  throw misconfigured(`authorize() is given the method "${method}". Give it one like GET, or a list of them.`);
}

function targetsOf(requests: RequestMatch): DraftRule['targets'] {
  const isPaths = typeof requests !== 'object' || Array.isArray(requests);
  const match = (isPaths ? { path: requests } : requests) as Extract<RequestMatch, { path: unknown }>;
  checkOptions('authorize()', match, ['path', 'method']);
  const methods = match.method === undefined ? [undefined] : listOf(match.method).map(toMethod);
  const matchers = listOf(match.path).map(toMatcher);
  const targets = matchers.flatMap((matcher) => methods.map((method) => ({ matcher, method })));
  if (targets.length > 0) return targets;
  throw misconfigured('authorize() is given an empty list. Give it a path like /admin/**.');
}

function roleRequirement(roles: readonly string[]): Requirement {
  if (!areRoles(roles)) throw misconfigured("hasRole() needs one role or more. Write it like hasRole('ADMIN', 'HR').");
  return { summary: `hasRole(${roles.join(', ')})`, anonymous: 'never', admits: (user) => hasAnyRole(user, roles) };
}

function checkedFunction<T>(owner: string, given: T): T {
  if (typeof given === 'function') return given;
  throw misconfigured(`${owner} is given ${String(given)}. Give it a function.`);
}

/** Keeps what `configure` declares. */
export class SecurityDeclarations implements HttpSecurity {
  readonly signInMethods: SignInMethod[] = [];
  readonly csrfProtection = new CsrfProtection();
  readonly #drafts: DraftRule[] = [];
  #isFinished = false;

  authorize(requests: RequestMatch): AuthorizedRequests {
    this.#checkOpen('authorize()');
    const draft: DraftRule = { targets: targetsOf(requests) };
    this.#drafts.push(draft);
    const demand = (requirement: Requirement) => {
      if (draft.requirement)
        throw misconfigured(
          `The security rule for ${draft.targets.map(labelOf)} is decided twice. End it with only one call, such as hasRole().`,
        );
      // A copy, since the rules of one call know each other by it.
      draft.requirement = { ...requirement };
      return this;
    };
    return {
      hasRole: (...roles) => demand(roleRequirement(roles)),
      authenticated: () =>
        demand({ summary: 'authenticated', anonymous: 'never', admits: (user) => user !== undefined }),
      permitAll: () => demand(PERMIT_ALL),
      denyAll: () => demand(DENY_ALL),
      access: (decide) => {
        const admits = checkedFunction('access()', decide) as Requirement['admits'];
        return demand({ summary: `access(${decide.name || '…'})`, anonymous: 'maybe', admits });
      },
    };
  }

  formLogin(options: FormLoginOptions = {}): this {
    checkOptions('formLogin()', options, ['loginPage']);
    return this.#add('formLogin()', { ...options, kind: 'form' });
  }

  httpBasic(options: HttpBasicOptions = {}): this {
    checkOptions('httpBasic()', options, ['realm']);
    return this.#add('httpBasic()', { ...options, kind: 'basic' });
  }

  authenticateWith(authenticate: Authenticate, options: AuthenticateOptions = {}): this {
    const owner = 'authenticateWith()';
    checkOptions(owner, options, ['scheme']);
    return this.#add(owner, { ...options, kind: 'custom', authenticate: checkedFunction(owner, authenticate) });
  }

  csrf(options: CsrfOptions): this {
    this.#checkOpen('csrf()');
    this.csrfProtection.adjust(options);
    return this;
  }

  finish(): Rules {
    this.#isFinished = true;
    const rules = this.#drafts.flatMap(({ targets, requirement }) => {
      if (requirement) return targets.map((target) => ({ ...target, requirement }));
      throw misconfigured(
        `The security rule for ${targets.map(labelOf)} does not say who is admitted. End it with hasRole(), authenticated(), permitAll(), denyAll() or access().`,
      );
    });
    return new Rules(rules);
  }

  #add(owner: string, method: SignInMethod): this {
    this.#checkOpen(owner);
    if (method.kind !== 'custom' && this.signInMethods.some(({ kind }) => kind === method.kind))
      throw misconfigured(`${owner} is called twice. Keep one call.`);
    this.signInMethods.push(method);
    return this;
  }

  #checkOpen(owner: string): void {
    if (this.#isFinished)
      throw misconfigured(`${owner} was called after configure() had ended. Call it there, which may be async.`);
  }
}
