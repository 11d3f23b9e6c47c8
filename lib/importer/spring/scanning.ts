import { type Code, camelCase, comment, kebabCase, paragraphs } from '../output/code.js';
import { simpleName } from '../output/placeholders.js';
import type { Place } from '../report.js';
import { splitList } from '../values.js';
import type { XmlElement } from '../xml/element.js';
import type { Scope } from './scope.js';

const STEREOTYPES = [
  'Component',
  'Service',
  'Repository',
  'Configuration',
  'Controller',
  'RestController',
  'ControllerAdvice',
  'RestControllerAdvice',
];
const COMPONENT = new RegExp(`@(?:${STEREOTYPES.join('|')})\\b`);
/** The words by which Java configuration may add a guard, itself or through other configuration. */
const GUARDING = /\b(?:addInterceptors|MappedInterceptor|setInterceptors|ImportResource)\b/;
const WEB_CONFIG_NAME = /(?:Web|Mvc|Security|App|Application|Root|Spring)\w*Config(?:uration|urer)?$/;

/** The module that stands for a Java package. */
function moduleFor({ translation }: Scope, packageName: string, place: Place): string {
  const { modules, report, java, packages } = translation;
  const known = packages.get(packageName);
  if (known) return known;
  const name = camelCase(modules.names.take(packageName.split('.').slice(-2).join(' '), 'Components'));
  const classes = java
    .find(COMPONENT, packageName)
    .flatMap((match) => report.todo(match, `The ${match.text} ${match.className} is Java, and is not translated.`));
  const note = report.todo(
    place,
    `The classes of the package ${packageName} are Java. Port them, and export them from components/${kebabCase(name)}.ts.`,
  );
  modules.addNamespace(`components/${kebabCase(name)}`, paragraphs([...note, ...classes], ['export {};']), name);
  packages.set(packageName, name);
  return name;
}

/** The filters that name a stereotype count as read. */
function stereotypesIn(scan: XmlElement, filterName: string): string[] {
  return scan.children.flatMap((filter) => {
    const expression = filter.kind === `context:${filterName}` ? (filter.attribute('expression') ?? '') : '';
    const name = simpleName(expression);
    const isKnown = expression.startsWith('org.springframework.') && STEREOTYPES.includes(name);
    return isKnown && filter.attribute('type') === 'annotation' && filter.read() ? [name] : [];
  });
}

function filtersOf(scan: XmlElement): string {
  const included = stereotypesIn(scan, 'include-filter');
  const excluded = stereotypesIn(scan, 'exclude-filter');
  // Beside the default filters, an include filter for a stereotype adds nothing.
  const isNarrowed = scan.attribute('use-default-filters') === 'false';
  const options = [
    ...(isNarrowed ? [`include: [${included.join(', ')}]`] : []),
    ...(excluded.length > 0 ? [`exclude: [${excluded.join(', ')}]`] : []),
  ];
  return options.length > 0 ? `, { ${options.join(', ')} }` : '';
}

export function translateScans(scope: Scope): void {
  const { translation, context, beans, config } = scope;
  for (const { element, profiles } of context.entries) {
    if (element.kind === 'context:annotation-config') element.read();
    if (element.kind !== 'context:component-scan') continue;
    const packages = splitList(beans.attribute(element.read(), 'base-package'), /[,;\s]/);
    const modules = packages.map((packageName) => moduleFor(scope, packageName, element));
    const filters = filtersOf(element);
    const notes: Code = translation.leftovers(element);
    if (profiles.length > 0) {
      notes.push(
        ...translation.report.todo(
          element,
          `This scan was only for the profile ${profiles.join(' and ')}. Mark its classes with @Profile().`,
        ),
      );
    }
    config.decorators.push(
      ...notes,
      ...comment(`From ${packages.join(', ')}`),
      `@ComponentScan([${modules.join(', ')}]${filters})`,
    );
    for (const match of packages.flatMap((packageName) => translation.java.find(GUARDING, packageName))) {
      context.unknowns.push({ place: match, reason: `The scanned class ${match.className} uses ${match.text}.` });
    }
  }
}

/** Finds the beans that are Java configuration, by their source if the project has it, and else by their name. */
export function findJavaConfiguration({ translation: { java }, context, beans }: Scope): void {
  const guarding = new Set(java.find(GUARDING).map(({ className }) => className));
  const readable = new Set(java.find(/^/).map(({ className }) => className));
  const suspects = beans.where(({ className, springName }) =>
    readable.has(className) ? guarding.has(className) : !springName && WEB_CONFIG_NAME.test(className),
  );
  for (const { element, bean } of suspects) {
    context.unknowns.push({ place: element, reason: `The Java configuration ${bean.className} is not translated.` });
  }
}
