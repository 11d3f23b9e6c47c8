import type { Explanation } from './explain.js';
import type { AppListing, RouteListing, ServletListing, Step } from './listing.js';

function table(rows: readonly (readonly string[])[], indent: string): string[] {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0))) ?? [];
  return rows.map((row) => (indent + row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')).trimEnd());
}

function printSteps(steps: readonly Step[]): string {
  return steps.map(({ name, always }) => (always ? name : `${name} (some paths)`)).join(', ');
}

function routeRow({ methods, path, conditions, handler, access, interceptors }: RouteListing): string[] {
  const where = conditions ? `${path} [${conditions}]` : path;
  return [methods.join(',') || 'any', where, handler, ...(access ? [access] : []), printSteps(interceptors)];
}

function routeLines(routes: ServletListing['routes']): string[] {
  if (!routes?.length) return [routes ? '  No routes' : '  Not a dispatcher: it answers by itself'];
  const access = routes.some((route) => route.access) ? ['ACCESS'] : [];
  return table([['METHOD', 'PATH', 'HANDLER', ...access, 'INTERCEPTORS'], ...routes.map(routeRow)], '  ');
}

function printServlet({ name, mappings, filters, routes, access }: ServletListing): string {
  const heading = `Servlet "${name}", mapped to ${mappings.map((mapping) => mapping || '""').join(', ') || 'nothing'}`;
  const facts = [`  Filters: ${printSteps(filters) || 'none'}`, ...(access ? [`  Access: ${access}`] : [])];
  return [heading, ...facts, ...routeLines(routes)].join('\n');
}

export function printListing({ contextPath, servlets, guardRoutes }: AppListing): string {
  const blocks = servlets.length > 0 ? servlets.map(printServlet) : ['The app has no servlets'];
  const rows = guardRoutes?.map(({ method, path, name }) => [method, path, name]);
  if (rows) blocks.push(['Answered before any servlet', ...table(rows, '  ')].join('\n'));
  return [...(contextPath ? [`Context path: ${contextPath}`] : []), ...blocks].join('\n\n');
}

export function printExplanation(found: Explanation): string {
  const variables = Object.entries(found.pathVariables ?? {}).map(([name, value]) => `${name}=${value}`);
  const facts = {
    Servlet: found.servlet ?? 'none',
    Filters: found.filters.join(', ') || 'none',
    Access: found.access,
    Interceptors: found.handler && (found.interceptors.join(', ') || 'none'),
    Handler: found.handler ?? 'none',
    Pattern: found.pattern,
    Variables: variables.join(', '),
    Answer: found.status && `${found.status}: ${found.reason}`,
  };
  const rows = Object.entries(facts).flatMap(([label, fact]) => (fact ? [[label, fact]] : []));
  const others = found.candidates?.length ? ['', 'Routes with this path:', ...routeLines(found.candidates)] : [];
  return [...table(rows, ''), ...others].join('\n');
}
