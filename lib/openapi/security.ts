import type { ControllerRoute } from '../controller/controller-routes.js';
import type { GuardedRoute, RouteAccess, SecurityScheme } from '../servlet/route-access.js';
import type { Guard } from '../servlet/servlet-api.js';
import { freeName } from './components.js';
import type { Parameter, SecurityRequirement } from './model.js';

/** OpenAPI has tools ignore header parameters of these names, and other places for what they say. */
const RESERVED_HEADERS = ['accept', 'content-type', 'authorization'];

export function isReservedHeader(parameter: Parameter): boolean {
  return parameter.in === 'header' && RESERVED_HEADERS.includes(parameter.name.toLowerCase());
}

/** What each guard that can describe itself asks of the route. */
export function accessTo(route: GuardedRoute, guards: readonly Guard[]): RouteAccess[] {
  return guards.flatMap((guard) => guard.describe?.(route) ?? []);
}

/** An API key is the one kind that leaves the whole value of the header to the client. */
function schemeOfHeader({ schema, description }: Parameter): [string, SecurityScheme] {
  const kind = /^\^?(bearer|basic)[ \\]/i.exec(String(schema.const ?? schema.pattern))?.[1]?.toLowerCase();
  if (kind) return [kind, { type: 'http', scheme: kind }];
  return ['authorization', { type: 'apiKey', in: 'header', name: 'Authorization', description }];
}

function distinct(requirements: readonly SecurityRequirement[]): SecurityRequirement[] {
  return [
    ...new Map(requirements.map((requirement) => [Object.keys(requirement).sort().join(), requirement])).values(),
  ];
}

/** The ways to meet one requirement of each list. */
function allOf(lists: readonly (readonly SecurityRequirement[])[]): SecurityRequirement[] {
  return lists.reduce<SecurityRequirement[]>(
    (ways, list) => ways.flatMap((way) => list.map((requirement) => ({ ...way, ...requirement }))),
    [{}],
  );
}

/** The requirements of an operation that any of these handlers may take. Undefined if it is open to all. */
export function eitherSecurity(lists: readonly (readonly SecurityRequirement[])[]): SecurityRequirement[] | undefined {
  const ways = distinct(lists.flat());
  return ways.some((way) => Object.keys(way).length > 0) ? ways : undefined;
}

/** The security schemes of a document, gathered as its operations turn out to need them. */
export class SecuritySchemes {
  readonly #guards: readonly Guard[];
  readonly #schemes = new Map<string, SecurityScheme>();

  constructor(guards: readonly Guard[]) {
    this.#guards = guards;
  }

  get section(): Record<string, SecurityScheme> | undefined {
    return this.#schemes.size > 0 ? Object.fromEntries(this.#schemes) : undefined;
  }

  /** @param path the route's pattern within the context path */
  requirementsOf(
    { handler }: ControllerRoute,
    method: string,
    path: string,
    parameters: readonly Parameter[],
  ): SecurityRequirement[] {
    const asked = accessTo({ method, path, isPattern: true, handler }, this.#guards)
      .map(({ schemes, admitsAnonymous }) => ({ schemes: Object.entries(schemes), admitsAnonymous }))
      .filter(({ schemes }) => schemes.length > 0);
    const header = parameters.find((given) => isReservedHeader(given) && /^authorization$/i.test(given.name));
    const byGuards = allOf(asked.map(({ schemes, admitsAnonymous }) => this.#anyOf(schemes, admitsAnonymous)));
    if (!header) return byGuards;
    // An HTTP scheme fills that very header.
    const fillsHeader = (way: SecurityRequirement) =>
      Object.keys(way).some((name) => this.#schemes.get(name)?.type === 'http');
    return byGuards.flatMap((way) =>
      fillsHeader(way) ? way : allOf([[way], this.#anyOf([schemeOfHeader(header)], !header.required)]),
    );
  }

  #anyOf(schemes: readonly [string, SecurityScheme][], isOptional: boolean): SecurityRequirement[] {
    const ways = schemes.map(([name, scheme]): SecurityRequirement => ({ [this.#nameFor(name, scheme)]: [] }));
    return isOptional ? [...ways, {}] : ways;
  }

  #nameFor(wanted: string, scheme: SecurityScheme): string {
    const text = JSON.stringify(scheme);
    const isAnothers = (name: string) => JSON.stringify(this.#schemes.get(name) ?? scheme) !== text;
    const name = freeName([wanted], isAnothers);
    this.#schemes.set(name, scheme);
    return name;
  }
}
