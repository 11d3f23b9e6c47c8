import type { ApplicationContext } from '../context/application-context.js';
import { ControllerBean } from '../controller/controller-bean.js';
import { type ControllerRoute, routesOf } from '../controller/controller-routes.js';
import { ADVICE } from '../controller/decorators.js';
import { ControllerMapping } from '../dispatch/controller-mapping.js';
import { customMapping, HandlerAdapter, HandlerMapping } from '../dispatch/custom-handlers.js';
import type { DispatcherSetup } from '../dispatch/dispatch.js';
import type { EndpointMapping } from '../dispatch/endpoint.js';
import { planInterceptors } from '../dispatch/interceptors.js';
import { PathMapping } from '../dispatch/path-mapping.js';
import { defaultServletMapping } from '../dispatch/static-files.js';
import { trailingSlashMapping } from '../dispatch/trailing-slash.js';
import type { Schema } from '../schema/inspect.js';
import type { ServletContext } from '../servlet/servlet-context.js';
import { appendTo, byOrder, UNORDERED } from '../support/collections.js';
import { FlashMapManager, SessionFlashMapManager } from '../view/flash.js';
import { RequestToViewNameTranslator } from '../view/view.js';
import { defaultTranslator } from '../view/view-renderer.js';
import { type Registries, runConfigurers } from './registries.js';
import {
  checkLocaleChange,
  checkTemplates,
  checkUnmarkedControllers,
  isController,
  warnOfColonVariables,
  warnOfMissingFolders,
} from './startup-checks.js';

type MappingSetup = Pick<DispatcherSetup, 'interceptors' | 'negotiation' | 'flash'>;

function mappingsOf(
  routes: readonly ControllerRoute[],
  registries: Registries,
  beans: ApplicationContext,
  setup: MappingSetup,
) {
  const { interceptors, negotiation, flash } = setup;
  const controllers = new ControllerMapping(routes, interceptors, negotiation);
  const viewControllers = new PathMapping(1, registries.addViewControllers.build(flash), interceptors);
  const adapters = beans.strategies(HandlerAdapter).map(({ bean }) => bean);
  const mappings: EndpointMapping[] = [
    controllers,
    viewControllers,
    ...beans
      .strategies(HandlerMapping)
      .map((mapping) => customMapping(mapping, adapters, planInterceptors(interceptors))),
    new PathMapping(UNORDERED + 2, registries.addResourceHandlers.build(), interceptors),
  ];
  if (registries.configurePathMatch.redirectsTrailingSlash)
    mappings.push(trailingSlashMapping([controllers, viewControllers]));
  if (registries.configureDefaultServletHandling.isEnabled) mappings.push(defaultServletMapping);
  return mappings.sort(byOrder);
}

function commandSchemasOf(routes: readonly ControllerRoute[]): Map<string, Schema[]> {
  const schemas = new Map<string, Schema[]>();
  for (const { kind, name, schema } of routes.flatMap((route) => route.arguments)) {
    if (kind === 'command' && name && schema) appendTo(schemas, name, schema);
  }
  return schemas;
}

/** Makes every decision that does not depend on a request. */
export async function assembleDispatcher(
  beans: ApplicationContext,
  servletContext: ServletContext,
): Promise<DispatcherSetup> {
  checkUnmarkedControllers(beans);
  const registries = await runConfigurers(beans);
  const binding = {
    formatters: registries.addFormatters.formatters,
    converters: registries.configureMessageConverters.build(),
    negotiation: registries.configureContentNegotiation.build(),
  };
  const flash = beans.optionalBean(FlashMapManager) ?? new SessionFlashMapManager();
  const interceptors = registries.addInterceptors.build();
  const methodSetup = { ...binding, beans };
  const advice = beans.registry
    .filter(({ token }) => ADVICE.ofClass(token) !== undefined)
    .map((definition) => new ControllerBean(definition, methodSetup));
  const routes = beans.registry.definitions.filter(isController).flatMap((definition) => {
    const controller = new ControllerBean(definition, methodSetup);
    return routesOf(controller, { advice, flash, prefix: registries.configurePathMatch.prefixFor(controller.type) });
  });
  const setup: DispatcherSetup = {
    ...binding,
    flash,
    interceptors,
    mappings: mappingsOf(routes, registries, beans, { ...binding, interceptors, flash }),
    cors: registries.addCorsMappings.build(),
    resolvers: registries.configureHandlerExceptionResolvers.build(beans, advice),
    viewResolvers: registries.configureViewResolvers.build(beans),
    translator: beans.optionalBean(RequestToViewNameTranslator) ?? defaultTranslator,
    globals: [...registries.configureViewResolvers.globals],
    commandSchemas: commandSchemasOf(routes),
  };
  checkLocaleChange(interceptors, beans);
  checkTemplates(registries.addViewControllers.views, setup, servletContext.settings.resources);
  warnOfMissingFolders(registries.addResourceHandlers.locations, servletContext);
  for (const { patterns } of routes) warnOfColonVariables(patterns, servletContext);
  for (const { includes, excludes } of interceptors) warnOfColonVariables([...includes, ...excludes], servletContext);
  return setup;
}
