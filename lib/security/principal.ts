import { type Awaitable, token } from 'hono-webmvc';

/** Who a request comes from. An application may add members of its own. */
export interface Principal {
  readonly name: string;
  readonly roles: readonly string[];
}

/** A principal as the user store has it. */
export interface UserDetails extends Principal {
  /** What the `PasswordEncoder` made of the password. An account without one cannot sign in. */
  readonly password: string | null | undefined;
}

/**
 * Finds the accounts for `formLogin` and `httpBasic`. Declare it in the root context.
 * @example
 * \@Service(UserDetailsService)
 * class Accounts implements UserDetailsService {
 *   loadUserByUsername(name: string) {
 *     return accounts.get(name) // { name, roles, password }, or undefined
 *   }
 * }
 */
export interface UserDetailsService {
  /** Called at a login, and in each request that needs to know who is signed in. Undefined if there is no such user. */
  loadUserByUsername(name: string): Awaitable<UserDetails | null | undefined>;
}

export const UserDetailsService = /* @__PURE__ */ token<UserDetailsService>('UserDetailsService');

declare module 'hono-webmvc' {
  interface ViewGlobals {
    /** Who is signed in. */
    principal?: Principal | undefined;
    /** Whether the principal has one of these roles. */
    hasRole(...roles: string[]): boolean;
  }
}

export function hasAnyRole(principal: Principal | undefined, roles: readonly string[]): boolean {
  return principal !== undefined && roles.some((role) => principal.roles.includes(role));
}

export function areRoles(roles: readonly unknown[]): boolean {
  return roles.length > 0 && roles.every((role) => typeof role === 'string' && role !== '');
}

/** An instance keeps its methods. Its `password`, which may be a getter of its class, is covered up. */
function withoutPassword(user: Principal & { password?: unknown }): Principal {
  const { password: _, ...members } = user;
  const prototype = Object.getPrototypeOf(user);
  if (prototype === Object.prototype || prototype === null) return members;
  const own = Object.getOwnPropertyDescriptors({ ...members, name: user.name, roles: user.roles });
  return Object.create(prototype, { ...own, password: { value: undefined } });
}

/** Roles in a string would pass `includes` for any part of it, so the shape is checked. */
export function toPrincipal(given: unknown, source: string): Principal {
  const user = given as Principal | undefined;
  if (typeof user?.name === 'string' && Array.isArray(user.roles))
    return 'password' in user ? withoutPassword(user) : user;
  throw new TypeError(`${source} gave something that is no principal. Give it a name, and a list of roles`);
}
