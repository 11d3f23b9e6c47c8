import { GUARDING, isConfiguration } from '../configuration/classes.js';
import type { JavaClass } from '../java/classes.js';
import { isAdvice, isController } from '../java/stereotypes.js';
import { type Code, callOf, camelCase, comment, kebabCase, objectOf, paragraphs } from '../output/code.js';
import { simpleName } from '../output/placeholders.js';
import type { Place } from '../report.js';
import type { Translation } from '../translation.js';
import { splitList } from '../values.js';
import type { XmlElement } from '../xml/element.js';
import { STEREOTYPES, scannedBy } from './scan-filters.js';
import type { Scan, Scope } from './scope.js';

const COMPONENT = new RegExp(`@(?:${Object.keys(STEREOTYPES).join('|')})\\b`);
const WEB_CONFIG_NAME = /(?:Web|Mvc|Security|App|Application|Root|Spring)\w*Config(?:uration|urer)?$/;

/** The module that stands for a Java package. */
function moduleFor({ translation }: Scope, packageName: string, place: Place): string {
  const { modules, report, java, packages } = translation;
  const known = packages.get(packageName);
  if (known) return known;
  const name = camelCase(modules.names.take(packageName.split('.').slice(-2).join(' '), 'Components'));
  const classes = java
    .find(COMPONENT, packageName)
    .filter(({ className }) => {
      const type = java.named(className);
      return !type || !(isController(type) || isConfiguration(translation, type));
    })
    .flatMap((match) =>
      report.todo(match, `The ${match.text} ${match.className} is Java, and is not translated.`, 'class'),
    );
  const hint = `Export the classes that you port from the package ${packageName} from components/${kebabCase(name)}.ts.`;
  const note =
    java.find(/^/, packageName).length > 0
      ? comment(hint)
      : report.todo(place, `The sources of a scanned package were not found. ${hint}`, 'class');
  modules.addNamespace(`components/${kebabCase(name)}`, paragraphs([...note, ...classes], ['export {};']), name);
  packages.set(packageName, name);
  return name;
}

/** The filters that name a stereotype count as read. */
function stereotypesIn(scan: XmlElement, filterName: string): string[] {
  return scan.children.flatMap((filter) => {
    const expression = filter.kind === `context:${filterName}` ? (filter.attribute('expression') ?? '') : '';
    const name = simpleName(expression);
    const isKnown = expression.startsWith('org.springframework.') && Object.hasOwn(STEREOTYPES, name);
    return isKnown && filter.attribute('type') === 'annotation' && filter.read() ? [name] : [];
  });
}

function scanOf(element: XmlElement, modules: readonly string[], notes: Code): Scan {
  const included = stereotypesIn(element, 'include-filter');
  // Beside the default filters, an include filter for a stereotype adds nothing.
  const isNarrowed = element.attribute('use-default-filters') === 'false';
  return {
    modules,
    notes,
    include: isNarrowed ? included : undefined,
    exclude: stereotypesIn(element, 'exclude-filter'),
  };
}

function close({ closedControllers }: Translation, type: JavaClass, reason: string): void {
  closedControllers.set(type, [...(closedControllers.get(type) ?? []), reason]);
}

export function translateScans(scope: Scope): void {
  const { translation, context, beans } = scope;
  const { java, report } = translation;
  for (const { element, profiles } of context.entries) {
    if (element.kind === 'context:annotation-config') element.read();
    if (element.kind !== 'context:component-scan') continue;
    const written = beans.attribute(element.read(), 'base-package');
    const packages = splitList(written, /[,;\s]/);
    const scan = scanOf(
      element,
      packages.map((packageName) => moduleFor(scope, packageName, element)),
      [],
    );
    scan.notes.push(...translation.leftovers(element));
    if (profiles.length > 0)
      scan.notes.push(
        ...report.todo(
          element,
          `This scan was only for the profile ${profiles.join(' and ')}. Mark its classes with @Profile().`,
        ),
      );
    scan.notes.push(...comment(`From ${packages.join(', ')}`));
    scope.scans.push(scan);
    const found = scannedBy(element, written, java);
    for (const { type, isSure } of found.filter((each) => isController(each.type))) {
      scope.controllers.add(type);
      if (!isSure || profiles.length > 0)
        close(translation, type, `a filter or a profile of the scan at ${report.where(element)} may have left it out`);
    }
    const unread = packages
      .flatMap((packageName) => java.find(GUARDING, packageName))
      .filter(({ className }) => {
        const type = java.named(className);
        return !type || (found.some((each) => each.type === type) && !translation.configurations.has(type));
      });
    for (const match of unread)
      context.unknowns.push({ place: match, reason: `The scanned class ${match.className} uses ${match.text}.` });
  }
}

/** Finds the beans that are controllers, and those that are configuration which cannot be read. */
export function findJavaBeans({ translation, context, beans, controllers, config }: Scope): void {
  const { java } = translation;
  const guarding = new Set(java.find(GUARDING).map(({ className }) => className));
  const readable = new Set(java.find(/^/).map(({ className }) => className));
  for (const { element, bean, profiles } of beans.where(({ className }) => className !== '')) {
    const { className, springName } = bean;
    const type = java.named(className);
    if (type && isController(type) && context.entries.some((entry) => entry.element === element)) {
      controllers.add(type);
      config.notes.push(...beans.leftovers(bean));
      if (profiles.length > 0)
        close(translation, type, `it was only declared for the profile ${profiles.join(' and ')}`);
    }
    const isSuspect = readable.has(className)
      ? guarding.has(className)
      : !springName && WEB_CONFIG_NAME.test(className);
    if (isSuspect && !type)
      context.unknowns.push({ place: element, reason: `The Java configuration ${className} is not translated.` });
  }
}

/**
 * Gives a dispatcher the root context's advice. It gets the controllers too if the root context maps them itself, as in
 * Spring, or if it is the only dispatcher and has none of its own.
 */
export function adoptControllers(scope: Scope, root: Scope, isOnly: boolean): void {
  const mapsThem = root.context.entries.some(
    ({ element }) =>
      element.kind === 'mvc:annotation-driven' ||
      /(?:RequestMapping|DefaultAnnotation)HandlerMapping$/.test(element.attribute('class') ?? ''),
  );
  const adoptsAll = mapsThem || (isOnly && [...scope.controllers].every(isAdvice));
  for (const type of root.controllers) if (adoptsAll || isAdvice(type)) scope.controllers.add(type);
  const hasControllers = ({ include, exclude }: Scan) =>
    (include?.includes('Controller') ?? true) && !exclude.includes('Controller');
  for (const scan of adoptsAll ? root.scans.filter(hasControllers) : []) {
    scope.scans.push({
      ...scan,
      notes: comment('The controllers that the root context scanned'),
      include: ['Controller'],
    });
    scan.isAdopted = true;
  }
}

/** The decorators that give a context its classes. */
export function scanDecorators({ translation, scans, controllers }: Scope, isWeb: boolean): Code {
  const decorators = scans.flatMap(({ modules, notes, include, exclude, isAdopted }) => {
    const excluded = isAdopted && !isWeb ? [...exclude, 'Controller'] : exclude;
    const options = objectOf([
      ...(include ? [`include: [${include.join(', ')}]`] : []),
      ...(excluded.length > 0 ? [`exclude: [${excluded.join(', ')}]`] : []),
    ]);
    return [...notes, `@ComponentScan([${modules.join(', ')}]${options && `, ${options}`})`];
  });
  const names = isWeb ? [...controllers].flatMap((type) => translation.controllerNames.get(type) ?? []) : [];
  return [...decorators, ...(names.length > 0 ? callOf('@Import', names) : [])];
}
