import type { Awaitable, GuardedRoute, PathMatcher, WebRequest } from 'hono-webmvc';
import type { Principal } from './principal.js';
import { misconfigured } from './support.js';

/** What a rule asks of a request. */
export interface Requirement {
  /** As the initializer wrote it, such as `hasRole(ADMIN)`. */
  readonly summary: string;
  /** Whether the anonymous may pass: `always` spares looking for the principal. */
  readonly anonymous: 'always' | 'maybe' | 'never';
  admits(principal: Principal | undefined, request: WebRequest): Awaitable<boolean>;
}

/** One path and one method of a call to `authorize`. */
export interface Rule {
  readonly matcher: PathMatcher;
  /** Undefined for every method. Never HEAD, which counts as GET. */
  readonly method: string | undefined;
  readonly requirement: Requirement;
}

export const PERMIT_ALL: Requirement = { summary: 'permitAll', anonymous: 'always', admits: () => true };
export const DENY_ALL: Requirement = { summary: 'denyAll', anonymous: 'never', admits: () => false };
const NO_RULE: Requirement = { summary: 'no rule: refused', anonymous: 'never', admits: () => false };

export function methodForRules(method: string): string {
  return method === 'HEAD' ? 'GET' : method;
}

export function labelOf({ method, matcher }: Omit<Rule, 'requirement'>): string {
  return method ? `${method} ${matcher.pattern}` : matcher.pattern;
}

const IS_AMBIGUOUS = /%2F|\\|\/\/|.\/$/;

/** What a lenient reader makes of a path: a `{*rest}` variable, a mounted app that is not strict, a proxied server. */
function lenientReading(path: string): string {
  const segments: string[] = [];
  for (const segment of path.split(/%2F|[\\/]/)) {
    if (segment === '..') segments.pop();
    else if (segment !== '' && segment !== '.') segments.push(segment);
  }
  return `/${segments.join('/')}`;
}

function checkReachable(rule: Rule, earlier: readonly Rule[]): void {
  const hides = ({ matcher, method = rule.method, requirement }: Rule) =>
    requirement !== rule.requirement && method === rule.method && matcher.coverageOf(rule.matcher.pattern) === 'all';
  const hider = earlier.find(hides);
  if (!hider) return;
  throw misconfigured(
    `The security rule for ${labelOf(rule)} would never be asked, because the earlier one for ${labelOf(hider)} takes all its requests. Put the narrower rule first.`,
  );
}

/** The rules of an application, of which the first that matches decides. */
export class Rules {
  readonly #rules: readonly Rule[];

  constructor(rules: readonly Rule[]) {
    for (const [index, rule] of rules.entries()) checkReachable(rule, rules.slice(0, index));
    this.#rules = rules;
  }

  /** What decides a request. */
  requirementFor(method: string, path: string): Requirement {
    return this.#find(method, path)?.requirement ?? NO_RULE;
  }

  /** An earlier rule that an odd spelling of the path has slipped past, and that must admit the request as well. */
  evadedBy(method: string, path: string): Requirement | undefined {
    if (!IS_AMBIGUOUS.test(path)) return undefined;
    const [own, evaded] = [this.#find(method, path), this.#find(method, lenientReading(path))];
    return own && evaded && this.#rules.indexOf(evaded) < this.#rules.indexOf(own) ? evaded.requirement : undefined;
  }

  /** Each requirement that some request for the route may meet, in order. */
  requirementsOf({ method, path, isPattern }: GuardedRoute): Requirement[] {
    if (!isPattern) return [this.evadedBy(method, path) ?? [], this.requirementFor(method, path)].flat();
    const found: Requirement[] = [];
    for (const rule of this.#rules.filter((candidate) => takesMethod(candidate, method))) {
      const coverage = rule.matcher.coverageOf(path);
      if (coverage !== 'none') found.push(rule.requirement);
      if (coverage === 'all') return found;
    }
    return [...found, NO_RULE];
  }

  #find(method: string, path: string): Rule | undefined {
    return this.#rules.find((rule) => takesMethod(rule, method) && rule.matcher.matches(path));
  }
}

function takesMethod(rule: Rule, method: string): boolean {
  return rule.method === undefined || rule.method === methodForRules(method);
}
