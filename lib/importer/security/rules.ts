import type { PathPattern } from '../../http/path/path-pattern.js';
import { type Code, literal, literals } from '../output/code.js';

/** Who may pass. */
export interface Demand {
  /** A list is of roles, one of which will do. */
  readonly who: 'everybody' | 'nobody' | 'signed in' | 'anonymous' | readonly string[];
  readonly needsHttps?: boolean;
}

export interface Rule {
  readonly pattern: PathPattern;
  /** Undefined for every method. */
  readonly method?: string | undefined;
  readonly demand: Demand;
}

/** How visitors sign in, and the statements of `configure` that say who may go where. */
export interface Policy {
  readonly rules: Code;
  readonly hasBasic: boolean;
  readonly form:
    | { readonly page: string | undefined; readonly action: string; readonly fields: readonly [string, string] }
    | undefined;
}

const CALLS = { everybody: 'permitAll()', nobody: 'denyAll()', 'signed in': 'authenticated()' };
const TESTS = {
  everybody: 'true',
  nobody: 'false',
  'signed in': 'user !== undefined',
  anonymous: 'user === undefined',
};

/** Code about `user` and `request`. */
export function testOf({ who, needsHttps }: Demand): string {
  const test = typeof who === 'string' ? TESTS[who] : `[${literals(who)}].some((role) => user?.roles.includes(role))`;
  const https = "request.url.startsWith('https:')";
  return needsHttps ? (who === 'everybody' ? https : `${https} && ${test}`) : test;
}

function callOf(demand: Demand): string {
  const { who, needsHttps } = demand;
  if (needsHttps || who === 'anonymous') return `access((user, request) => ${testOf(demand)})`;
  return typeof who === 'string' ? CALLS[who] : `hasRole(${literals(who)})`;
}

/** Without those that an earlier one hides, which never applied and would stop the start. */
export function reachable(rules: readonly Rule[]): Rule[] {
  const hides = (earlier: Rule, rule: Rule) =>
    (!earlier.method || earlier.method === rule.method) && earlier.pattern.coverageOf(rule.pattern) === 'all';
  return rules.filter((rule, index) => !rules.slice(0, index).some((earlier) => hides(earlier, rule)));
}

export function rulesCode(rules: readonly Rule[]): Code {
  return reachable(rules).map(({ pattern, method, demand }) => {
    const path = literal(pattern.source);
    return `http.authorize(${method ? `{ path: ${path}, method: ${literal(method)} }` : path}).${callOf(demand)};`;
  });
}
