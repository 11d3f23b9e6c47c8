import type { AnnotationType } from '../support/annotations.js';

/** A route that `webmvc routes` or OpenAPI asks a guard about. */
export interface GuardedRoute {
  readonly method: string;
  /** Within the context path: a pattern, or else the canonical path of one request. */
  readonly path: string;
  readonly isPattern: boolean;
  /** The `HandlerMethod`, if a controller takes the route. */
  readonly handler?: { getAnnotation<Value>(annotation: AnnotationType<Value>): Value | undefined } | undefined;
}

/** A way for a client to say who it is, as OpenAPI's Security Scheme Object has it. */
export interface SecurityScheme {
  readonly type: string;
  readonly [field: string]: unknown;
}

/** What a guard asks of the requests for a route. */
export interface RouteAccess {
  /** For people, such as `hasRole(ADMIN)`. */
  readonly summary: string;
  /** By name, the ways to sign in, of which a request needs one. Empty if the route is open to all. */
  readonly schemes: Readonly<Record<string, SecurityScheme>>;
  /** Whether a request that uses none of them may be admitted as well. */
  readonly admitsAnonymous: boolean;
}

/** A route that a guard answers by itself, such as that of a login form. */
export interface GuardRoute {
  readonly method: string;
  /** Within the context path. */
  readonly path: string;
  /** What `webmvc routes` shows in the place of a handler. */
  readonly name: string;
}
