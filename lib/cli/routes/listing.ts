import type { Deployment } from '../../container/deployment.js';
import type { ServletHolder } from '../../container/servlet-holder.js';
import type { DispatcherSetup } from '../../dispatch/dispatch.js';
import type { EndpointMapping } from '../../dispatch/endpoint.js';
import { coverageOf, type HandlerInterceptor } from '../../dispatch/interceptors.js';
import type { PathEntry } from '../../dispatch/path-mapping.js';
import type { RouteEntry } from '../../dispatch/route-selection.js';
import { DEFAULT_SERVLET, defaultServletMapping } from '../../dispatch/static-files.js';
import { dispatcherOf, entriesOf, isRouteEntry } from '../../openapi/dispatchers.js';
import type { GuardRoute } from '../../servlet/route-access.js';
import type { DeclaredFilter } from '../../servlet/standard-servlet-context.js';
import { routeAccess, servletAccess } from './access.js';

/** A filter or an interceptor. */
export interface Step {
  readonly name: string;
  /** False if it depends on the request's path. */
  readonly always: boolean;
}

export interface RouteListing {
  /** Empty for any method. */
  readonly methods: readonly string[];
  /** The pattern, within the servlet's mapping. */
  readonly path: string;
  readonly conditions: string;
  readonly handler: string;
  readonly interceptors: readonly Step[];
  /** What the guards ask of it, if there are any that say. */
  readonly access?: string | undefined;
}

export interface ServletListing {
  readonly name: string;
  readonly mappings: readonly string[];
  readonly filters: readonly Step[];
  /** Null for a servlet that is no dispatcher. */
  readonly routes: readonly RouteListing[] | null;
  /** For such a servlet, what the guards ask of its requests. */
  readonly access?: string | undefined;
}

export interface AppListing {
  readonly contextPath: string;
  readonly servlets: readonly ServletListing[];
  /** The routes that guards answer by themselves, if there are any. */
  readonly guardRoutes?: readonly GuardRoute[] | undefined;
}

/** Its class, or for a plain object its place among the dispatcher's interceptors. */
export function interceptorName(interceptor: HandlerInterceptor, { interceptors }: DispatcherSetup): string {
  const name = interceptor.constructor?.name;
  if (name && name !== 'Object') return name;
  return `interceptor#${interceptors.findIndex((mapped) => mapped.interceptor === interceptor) + 1}`;
}

/** A filter that is registered twice runs once, under its first name. */
export function filtersAt(holder: ServletHolder, path: string): DeclaredFilter[] {
  const registrations = holder.declaredFiltersFor(path);
  return holder.filtersFor(path).flatMap((filter) => registrations.find((found) => found.filter === filter) ?? []);
}

/** A path of every kind that the mappings of servlets and filters can tell apart. */
function samplePaths({ servletContext: { servlets, filters } }: Deployment): string[] {
  const patterns = [...servlets.values(), ...filters.values()].flatMap(({ options }) => options.patterns);
  const textsOf = (isExtension: boolean) => [
    '',
    ...patterns.filter(({ kind }) => (kind === 'extension') === isExtension).map(({ text }) => text),
  ];
  return textsOf(false).flatMap((start) => [start || '/', ...textsOf(true).map((end) => `${start}/*${end}`)]);
}

function filtersOf(holder: ServletHolder, deployment: Deployment): Step[] {
  const chains = samplePaths(deployment)
    .filter((path) => deployment.mappings.match(path).holder === holder)
    .map((path) => filtersAt(holder, path));
  const all = [...deployment.servletContext.filters.values()];
  const inOrder = new Set([...all.filter(({ options }) => options.patterns.length > 0), ...all]);
  return [...inOrder]
    .filter((filter) => chains.some((chain) => chain.includes(filter)))
    .map((filter) => ({ name: filter.options.name, always: chains.every((chain) => chain.includes(filter)) }));
}

export function routeOf(entry: RouteEntry | PathEntry, setup: DispatcherSetup): RouteListing {
  const interceptors = setup.interceptors.flatMap((mapped) => {
    const coverage = coverageOf(mapped, entry.pattern);
    return coverage === 'none' ? [] : { name: interceptorName(mapped.interceptor, setup), always: coverage === 'all' };
  });
  return {
    methods: isRouteEntry(entry) ? entry.conditions.methods : ['GET'],
    path: entry.pattern.source,
    conditions: isRouteEntry(entry) ? entry.conditions.summary : '',
    handler: String(entry.handler),
    interceptors,
  };
}

export function isDefaultServlet(mapping: EndpointMapping): boolean {
  return mapping.order === defaultServletMapping.order;
}

function routesOf(
  mapping: EndpointMapping,
  setup: DispatcherSetup,
  holder: ServletHolder,
  deployment: Deployment,
): RouteListing[] {
  const withAccess = (route: RouteListing, handler?: unknown) => ({
    ...route,
    access: routeAccess({ ...route, handler }, holder, deployment),
  });
  if (isDefaultServlet(mapping)) {
    const handler = String(DEFAULT_SERVLET.handler);
    return [withAccess({ methods: ['GET'], path: '/**', conditions: '', handler, interceptors: [] })];
  }
  const routes = entriesOf(mapping).map((entry) => withAccess(routeOf(entry, setup), entry.handler));
  return routes.sort((a, b) => (a.path < b.path ? -1 : Number(a.path > b.path)));
}

export async function listApp(deployment: Deployment): Promise<AppListing> {
  const servlets: ServletListing[] = [];
  for (const holder of deployment.holders) {
    const setup = await dispatcherOf(holder, deployment);
    servlets.push({
      name: holder.name ?? '',
      mappings: holder.options?.patterns.map(({ source }) => source) ?? [],
      filters: filtersOf(holder, deployment),
      routes: setup?.mappings.flatMap((mapping) => routesOf(mapping, setup, holder, deployment)) ?? null,
      access: setup ? undefined : servletAccess(holder, deployment),
    });
  }
  const guardRoutes = deployment.guards.flatMap(({ routes }) => routes ?? []);
  const { contextPath } = deployment.servletContext;
  return { contextPath, servlets, guardRoutes: guardRoutes.length > 0 ? guardRoutes : undefined };
}
