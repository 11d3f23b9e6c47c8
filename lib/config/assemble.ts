import { MessageConverters } from '../binding/message-converters.js';
import type { BeanFactory } from '../context/bean-factory.js';
import { ControllerBean } from '../controller/controller-bean.js';
import { type ControllerRoute, routesOf } from '../controller/controller-routes.js';
import { ADVICE } from '../controller/decorators.js';
import { ControllerMapping } from '../dispatch/controller-mapping.js';
import { CorsPolicy } from '../dispatch/cors.js';
import { type CorsMapping, checkCorsRule } from '../dispatch/cors-rule.js';
import { customMapping, HandlerAdapter, HandlerMapping } from '../dispatch/custom-handlers.js';
import type { DispatcherSetup } from '../dispatch/dispatch.js';
import type { EndpointMapping } from '../dispatch/endpoint.js';
import { planInterceptors } from '../dispatch/interceptors.js';
import { PathMapping } from '../dispatch/path-mapping.js';
import { defaultServletMapping, RESOURCE_ORDER, resourceRoutes } from '../dispatch/static-files.js';
import { trailingSlashMapping } from '../dispatch/trailing-slash.js';
import { viewControllerRoute } from '../dispatch/view-controllers.js';
import type { Schema } from '../schema/inspect.js';
import type { InitConfig } from '../servlet/servlet-api.js';
import { appendTo, byOrder } from '../support/collections.js';
import { FlashMapManager, SessionFlashMapManager } from '../view/flash.js';
import { ThemeResolver } from '../view/themes.js';
import { RequestToViewNameTranslator } from '../view/view.js';
import { defaultTranslator } from '../view/view-names.js';
import { warnOfMissingConverters } from './converter-checks.js';
import { resolverStepsFor } from './exception-resolver-registry.js';
import { type Declarations, runConfigurers } from './registries.js';
import {
  checkLocaleChange,
  checkTemplates,
  checkThemes,
  checkUnmarkedControllers,
  isController,
  warnOfForeignSyntax,
  warnOfMissingFolders,
  warnOfNamedStereotypes,
} from './startup-checks.js';
import { addStaticSite } from './static-sites.js';
import { viewResolversFor } from './view-resolver-registry.js';

function mappingsOf(
  controllers: ControllerMapping,
  declared: Declarations,
  beans: BeanFactory,
  { interceptors, flash }: Pick<DispatcherSetup, 'interceptors' | 'flash'>,
): EndpointMapping[] {
  const viewRoutes = declared.viewControllers.map((controller) => viewControllerRoute(controller, flash));
  const viewControllers = new PathMapping(1, viewRoutes, interceptors);
  const adapters = beans.strategies(HandlerAdapter).map(({ bean }) => bean);
  const mappings: EndpointMapping[] = [
    controllers,
    viewControllers,
    ...beans
      .strategies(HandlerMapping)
      .map((mapping) => customMapping(mapping, adapters, planInterceptors(interceptors))),
    new PathMapping(RESOURCE_ORDER, declared.files.handlers.flatMap(resourceRoutes), interceptors),
  ];
  if (declared.paths.redirectsTrailingSlash) mappings.push(trailingSlashMapping([controllers, viewControllers]));
  if (declared.files.servesPublic) mappings.push(defaultServletMapping);
  return mappings.sort(byOrder);
}

function corsPolicyOf(mappings: readonly CorsMapping[], controllers: ControllerMapping): CorsPolicy | undefined {
  for (const { pattern, rule } of mappings)
    checkCorsRule(rule, `The CORS mapping ${pattern.source}`, 'allowedOrigins()');
  const hasOwnRules = controllers.entries.some(({ crossOrigin }) => crossOrigin);
  if (mappings.length === 0 && !hasOwnRules) return undefined;
  const settled = mappings.map(({ pattern, rule }) => ({ pattern, rule: { ...rule } }));
  return new CorsPolicy(settled, hasOwnRules ? controllers.findCrossOrigin.bind(controllers) : undefined);
}

function commandSchemasOf(routes: readonly ControllerRoute[]): Map<string, Schema[]> {
  const schemas = new Map<string, Schema[]>();
  for (const { kind, name, schema } of routes.flatMap((route) => route.arguments)) {
    if (kind === 'command' && name && schema) appendTo(schemas, name, schema);
  }
  return schemas;
}

/** Makes every decision that does not depend on a request. */
export async function assembleDispatcher(beans: BeanFactory, config: InitConfig): Promise<DispatcherSetup> {
  const { servletContext } = config;
  checkUnmarkedControllers(beans);
  const declared = await runConfigurers(beans);
  const binding = {
    formatters: declared.formatters,
    converters: new MessageConverters(declared.converters.added, declared.converters.hasDefaults),
    negotiation: declared.negotiation.build(),
  };
  const flash = beans.optionalBean(FlashMapManager) ?? new SessionFlashMapManager();
  const interceptors = declared.interceptors.toSorted(byOrder);
  const methodSetup = { ...binding, beans, returnValueHandlers: [...declared.returnValueHandlers] };
  const advice = beans.registry
    .filter(({ token }) => ADVICE.ofClass(token) !== undefined)
    .map((definition) => new ControllerBean(definition, methodSetup));
  const routes = beans.registry.definitions.filter(isController).flatMap((definition) => {
    const controller = new ControllerBean(definition, methodSetup);
    return routesOf(controller, { advice, flash, prefix: declared.paths.prefixFor(controller.type) });
  });
  const controllers = new ControllerMapping(routes, interceptors, binding.negotiation);
  const setup: DispatcherSetup = {
    ...binding,
    flash,
    interceptors,
    mappings: mappingsOf(controllers, declared, beans, { interceptors, flash }),
    cors: corsPolicyOf(declared.cors, controllers),
    resolvers: resolverStepsFor(declared.exceptionResolvers, beans, advice),
    viewResolvers: viewResolversFor(declared.views, beans),
    translator: beans.optionalBean(RequestToViewNameTranslator) ?? defaultTranslator,
    globals: [...declared.views.globals],
    commandSchemas: commandSchemasOf(routes),
    themeResolver: beans.optionalBean(ThemeResolver),
    staticSites: addStaticSite(declared.files, config),
    mediaTypes: new Map(declared.negotiation.formats),
  };
  checkLocaleChange(interceptors, beans);
  checkThemes(interceptors, setup, servletContext.settings.resources);
  checkTemplates(declared.viewControllers, setup, servletContext.settings.resources);
  warnOfMissingFolders(
    declared.files.handlers.flatMap(({ locations }) => locations),
    servletContext,
  );
  warnOfNamedStereotypes(beans);
  warnOfMissingConverters(routes, binding.converters, servletContext.logger);
  for (const { patterns } of routes) warnOfForeignSyntax(patterns, servletContext);
  for (const { includes, excludes } of interceptors) warnOfForeignSyntax([...includes, ...excludes], servletContext);
  for (const { pattern } of [...declared.viewControllers, ...declared.cors])
    warnOfForeignSyntax([pattern], servletContext);
  return setup;
}
