import { kebabCase } from '../output/code.js';
import type { Translation } from '../translation.js';
import type { XmlElement } from '../xml/element.js';
import { Beans } from './beans.js';
import { ConfigClass } from './config-class.js';
import type { SpringContext } from './context.js';
import { translateCors } from './cors.js';
import { translateExceptionResolvers } from './exceptions.js';
import { translateInterceptors } from './interceptors.js';
import { translateLocaleResolver } from './locale.js';
import { translateMessageSources } from './messages.js';
import { translateMultipart } from './multipart.js';
import { loadPlaceholderValues } from './placeholder-sources.js';
import { translateResources } from './resources.js';
import { findJavaBeans, scanDecorators, translateScans } from './scanning.js';
import type { Scope } from './scope.js';
import { ViewControllers } from './view-controllers.js';
import { Views } from './views.js';

/** What a dispatcher answers, as far as the servlet container's part needs to know. */
export interface DispatcherReach {
  readonly servesFiles: boolean;
  hasPage(shape: string): boolean;
}

/** What every dispatcher here does without being told. */
const BUILT_IN =
  /^(?:(?:RequestMapping|DefaultAnnotation|BeanNameUrl|SimpleUrl)HandlerMapping|(?:RequestMapping|AnnotationMethod|SimpleController|HttpRequest)HandlerAdapter|DefaultRequestToViewNameTranslator)$/;

function pointcutsIn(element: XmlElement): string[] {
  const isAdvising = element.tag.vocabulary === 'aop' || element.kind === 'security:protect-pointcut';
  const own = element.attributes.filter(({ name }) => isAdvising && (name === 'expression' || name === 'pointcut'));
  return [...own.map(({ value }) => value), ...element.children.flatMap(pointcutsIn)];
}

/** Translates what any context may hold. */
export function openScope(
  translation: Translation,
  context: SpringContext,
  name: string,
  parameters: ReadonlyMap<string, string>,
): Scope {
  const config = new ConfigClass(translation.modules.names.take(name, 'Config'));
  const scope: Scope = {
    translation,
    context,
    config,
    beans: new Beans(translation, context),
    scans: [],
    controllers: new Set(),
  };
  config.notes.push(...context.notes);
  loadPlaceholderValues(scope, parameters);
  translateScans(scope);
  findJavaBeans(scope);
  translation.pointcuts.push(...context.entries.flatMap(({ element }) => pointcutsIn(element)));
  translateMessageSources(scope);
  return scope;
}

export function translateDispatcher(
  scope: Scope,
  mappings: readonly string[],
  multipartConfig: XmlElement | undefined,
): DispatcherReach {
  const { beans, config } = scope;
  beans.elements('mvc:annotation-driven');
  const views = new Views(scope);
  const { urls, routes } = new ViewControllers(scope, views);
  const hasGuard = translateInterceptors(scope, urls, translateLocaleResolver(scope));
  const servesFiles = translateResources(scope, mappings, hasGuard);
  translateCors(scope);
  translateExceptionResolvers(scope, views);
  translateMultipart(scope, multipartConfig);
  for (const { bean } of beans.where(({ springName }) => BUILT_IN.test(springName))) {
    bean.take('order');
    config.notes.push(...beans.leftovers(bean));
  }
  return { servesFiles, hasPage: (shape) => routes.alwaysHas(shape) };
}

function mayHideGuard({ kind, tag }: XmlElement): boolean {
  if (kind === 'http://www.w3.org/2001/XInclude:include') return true;
  return /^interceptors?$/.test(tag.name) && !tag.vocabulary.startsWith('integration');
}

/** Notes what is left, and adds the class to the output. A root context's turn comes after its dispatchers'. */
export function closeScope(scope: Scope, isWeb: boolean): void {
  const { translation, context, config } = scope;
  config.decorators.push(...scanDecorators(scope, isWeb));
  for (const { element } of context.entries) {
    config.notes.push(...translation.leftovers(element));
    const hiding = element.unread().find((part) => !part.attribute && part.element.holds(mayHideGuard));
    if (hiding) context.unknowns.push({ place: hiding.element, reason: `${hiding.element.label} was not understood.` });
  }
  translation.modules.add(kebabCase(config.name), config.code(isWeb), config.name);
}
