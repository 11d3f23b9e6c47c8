import { type Code, comment } from '../output/code.js';
import { SpringContext } from '../spring/context.js';
import type { Scope } from '../spring/scope.js';
import { openScope } from '../spring/translate.js';
import type { Translation } from '../translation.js';
import type { XmlElement } from '../xml/element.js';
import { loadContext } from './contexts.js';
import type { Parameters } from './descriptor.js';

const CONTEXT_LOADER = 'org.springframework.web.context.ContextLoaderListener';
const NEEDLESS = /^org\.springframework\..*\.(?:RequestContext|IntrospectorCleanup|ContextCleanup|WebAppRoot)Listener$/;

/** The root context, if Spring's listener, or something in its stead, loads one. */
export function openRoot(translation: Translation, webApp: XmlElement, parameters: Parameters): Scope | undefined {
  const loader = webApp
    .all('listener')
    .find((listener) => listener.textOf('listener-class')?.endsWith('ContextLoaderListener'));
  if (!loader && !parameters.has('contextConfigLocation')) {
    // The users for security constraints are a bean of the root context.
    const needsOne = webApp.children.some(({ kind }) => kind === 'web:security-constraint');
    return needsOne ? openScope(translation, new SpringContext(translation), 'root', parameters.values) : undefined;
  }
  const context = loadContext(translation, parameters, {
    value: '/WEB-INF/applicationContext.xml',
    place: loader ?? webApp,
  });
  return openScope(translation, context, 'root', parameters.values);
}

export function translateListeners(
  { report, placeholders }: Translation,
  webApp: XmlElement,
  root: Scope | undefined,
): Code {
  const others = webApp.all('listener').flatMap((listener) => {
    const className = listener.textOf('listener-class') ?? '';
    if (className === CONTEXT_LOADER) return [];
    if (NEEDLESS.test(className))
      return comment(`The listener ${className} (${report.where(listener)}) is not needed here.`);
    const note = report.todo(
      listener,
      `The listener ${className} is not translated. Its placeholder does nothing.`,
      'class',
    );
    return [...note, `servletContext.addListener(new ${placeholders.declare('Listener', className, note)}());`];
  });
  if (!root) return others;
  const loader = `new ContextLoaderListener(new AnnotationConfigWebApplicationContext(${root.config.name}))`;
  return [`servletContext.addListener(${loader});`, ...others];
}
