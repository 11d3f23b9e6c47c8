// The application may come from another copy of this package, so nothing here is recognised by its class.

import type { ExecutionContext } from 'hono';
import type { DispatcherServlet } from '../config/dispatcher-servlet.js';
import type { Deployment } from '../container/deployment.js';
import type { ServletHolder } from '../container/servlet-holder.js';
import type { DispatcherSetup } from '../dispatch/dispatch.js';
import type { EndpointMapping } from '../dispatch/endpoint.js';
import type { PathEntry } from '../dispatch/path-mapping.js';
import type { RouteEntry } from '../dispatch/route-selection.js';

/** Starts a dispatcher that waits for its first request. Undefined for any other kind of servlet, which is left alone. */
export async function dispatcherOf(
  holder: ServletHolder,
  deployment: Deployment,
  executionContext?: ExecutionContext,
): Promise<DispatcherSetup | undefined> {
  const servlet = holder.servlet as DispatcherServlet;
  if (!servlet.getWebApplicationContext) return undefined;
  await deployment.startServlet(holder, executionContext);
  return servlet.setup?.mappings && servlet.setup;
}

/** The patterns of a mapping that can list them. */
export function entriesOf(mapping: EndpointMapping): readonly (RouteEntry | PathEntry)[] {
  return (mapping as { entries?: readonly (RouteEntry | PathEntry)[] }).entries ?? [];
}

export function isRouteEntry(entry: RouteEntry | PathEntry): entry is RouteEntry {
  return 'route' in entry;
}
