import type { Hono } from 'hono';
import { contextsOf } from '../container/context-host.js';
import type { BeanFactory } from '../context/bean-factory.js';
import { hasStereotype } from '../context/decorators.js';
import type { BeanDefinition } from '../context/definitions.js';
import { ADVICE, Controller, EXCEPTION_HANDLER, MODEL_ATTRIBUTE } from '../controller/decorators.js';
import { MAPPING } from '../controller/mapping-decorators.js';
import type { MappedInterceptor } from '../dispatch/interceptors.js';
import type { ViewController } from '../dispatch/view-controllers.js';
import type { PathPattern } from '../http/path/path-pattern.js';
import type { Resources } from '../resource/resources.js';
import type { ServletContext } from '../servlet/servlet-api.js';
import { LocaleResolver } from '../servlet/servlet-api.js';
import type { StandardServletContext } from '../servlet/standard-servlet-context.js';
import type { Annotation } from '../support/annotations.js';
import type { Class } from '../support/classes.js';
import { invalidConfiguration, StartupError } from '../support/startup-error.js';
import { ContentNegotiatingViewResolver } from '../view/content-negotiating-view-resolver.js';
import { EtaViewResolver } from '../view/eta-view-resolver.js';
import { FRAGMENT_MARK } from '../view/fragments.js';
import { FORWARD, REDIRECT } from '../view/model-and-view.js';
import type { ViewSetup } from '../view/view.js';
import { defaultTranslator, viewNameForPath } from '../view/view-names.js';

export function isController({ token }: BeanDefinition): boolean {
  return hasStereotype(token, Controller);
}

export function checkUnmarkedControllers({ registry }: BeanFactory): void {
  for (const definition of registry.definitions.filter((candidate) => !isController(candidate))) {
    const has = (annotation: Annotation<unknown>) => annotation.methodsOf(definition.token as Class).length > 0;
    const { label } = definition;
    if (has(MAPPING))
      throw invalidConfiguration(`${label} has mappings, which nothing would serve. Add @Controller() to it.`);
    if (ADVICE.ofClass(definition.token) || !(has(EXCEPTION_HANDLER) || has(MODEL_ATTRIBUTE))) continue;
    throw invalidConfiguration(
      `${label} has exception handlers or model methods, which nothing would call. Add @ControllerAdvice() to it.`,
    );
  }
}

/** Only Eta's resolvers can be asked without a request, so with one of the user's nothing can be said. */
export function checkTemplates(controllers: readonly ViewController[], setup: ViewSetup, resources: Resources): void {
  const resolvers = setup.viewResolvers.filter((resolver) => !(resolver instanceof ContentNegotiatingViewResolver));
  if (!resolvers.every((resolver) => resolver instanceof EtaViewResolver)) return;
  for (const { pattern, viewName } of controllers.filter((controller) => controller.kind === 'view')) {
    const isNamedByPath = pattern.literal !== undefined && setup.translator === defaultTranslator;
    const name = viewName ?? (isNamedByPath ? viewNameForPath(pattern.source.slice(1)) : undefined);
    if (name === undefined || name.startsWith(REDIRECT) || name.startsWith(FORWARD)) continue;
    const page = (name.split(FRAGMENT_MARK)[0] as string).trim().replace(/^\//, '');
    const theme = setup.themeResolver?.defaultThemeName;
    if (resolvers.some(({ templates }) => templates.folderFor(resources, theme).page(page))) continue;
    const missing = resolvers.map(({ templates }) => `${templates.location}/${page}${templates.suffix}`);
    throw new StartupError(
      'MVC_MISSING_TEMPLATE',
      `The view controller for ${pattern.source} shows "${name}", but there is no ${missing.join(' or ')} in ${resources.description}. Add the template, or correct the name or the root option.`,
    );
  }
}

export function checkLocaleChange(interceptors: readonly MappedInterceptor[], beans: BeanFactory): void {
  if (
    !interceptors.some(({ interceptor }) => 'changesLocale' in interceptor) ||
    beans.optionalBean(LocaleResolver)?.setLocale
  )
    return;
  throw invalidConfiguration(
    'LocaleChangeInterceptor has nowhere to keep a locale. Declare a LocaleResolver bean: a CookieLocaleResolver or a SessionLocaleResolver.',
  );
}

/** Reads the themes too, so that a broken file fails the start and not a request. */
export function checkThemes(
  interceptors: readonly MappedInterceptor[],
  { themeResolver }: ViewSetup,
  resources: Resources,
): void {
  if (themeResolver) resources.themes();
  if (themeResolver?.setThemeName || !interceptors.some(({ interceptor }) => 'changesTheme' in interceptor)) return;
  throw invalidConfiguration('ThemeChangeInterceptor has nowhere to keep a theme. Declare a CookieThemeResolver bean.');
}

/** Only a warning, since a path may hold a colon or a dollar sign. */
export function warnOfForeignSyntax(patterns: readonly PathPattern[], { logger }: ServletContext): void {
  for (const { source } of patterns) {
    const name = /\/:(\w+)/.exec(source)?.[1];
    if (name) logger.warn(`In the pattern ${source}, ":${name}" is plain text. For a variable, write {${name}}.`);
    const placeholder = /\$\{[^}]*\}/.exec(source)?.[0];
    if (!placeholder) continue;
    logger.warn(
      `In the pattern ${source}, ${placeholder} is not filled in from the settings. Build the text in code, or call addPathPrefix() in configurePathMatch().`,
    );
  }
}

/** Only a warning, since a folder for uploads may be made later. */
export function warnOfMissingFolders(
  locations: readonly string[],
  { settings: { resources }, logger }: ServletContext,
): void {
  for (const location of new Set(locations)) {
    if (!resources.hasFolder(location))
      logger.warn(`The resource location ${location} is not in ${resources.description}`);
  }
}

/** In Spring that text would name the bean, and it is often meant as a path. */
export function warnOfNamedStereotypes({ registry }: BeanFactory): void {
  for (const definition of registry.definitions) {
    const text = (definition.tokens as readonly unknown[]).find((token) => typeof token === 'string');
    if (text === undefined) continue;
    const fix = isController(definition)
      ? `For a path, add @RequestMapping('${text}')`
      : 'Beans have no names; give it a token()';
    registry.host.logger.warn(`The decorator of ${definition.label} is given "${text}", which does nothing. ${fix}.`);
  }
}

export function warnOfRootControllers(servletContext: StandardServletContext): void {
  const { rootContext, environment, logger } = servletContext;
  const root = rootContext?.factory as BeanFactory;
  warnOfNamedStereotypes(root);
  for (const { token, label } of root.registry.definitions.filter(isController)) {
    if (contextsOf(servletContext).some(({ beans }) => beans.declares(token, environment))) continue;
    logger.warn(
      `The controller ${label} is only in the root context, so it gets no requests. List or scan it in getServletConfig().`,
    );
  }
}

/** Hono answers its own routes before the container. A middleware takes `next`, and is taken to call it. */
export function warnOfUnguardedRoutes({ guards, logger }: StandardServletContext, routes: Hono['routes']): void {
  const own = routes.slice(0, -1).filter(({ method, handler }) => method !== 'ALL' || handler.length < 2);
  if (guards.size === 0 || own.length === 0) return;
  const names = new Set(own.map(({ method, path }) => `${method} ${path}`));
  logger.warn(
    `These routes were added to the Hono app itself, so no guard or security rule covers them: ${[...names].join(', ')}. To guard them, move them to a controller or to a servlet.`,
  );
}
