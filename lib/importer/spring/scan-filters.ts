import { annotationOf, type JavaClass } from '../java/classes.js';
import { isInPackage, type JavaSources } from '../java/sources.js';
import { simpleName } from '../output/placeholders.js';
import { splitList } from '../values.js';
import type { XmlElement } from '../xml/element.js';

/** Each of Spring's stereotypes, and those that it is marked with itself. */
export const STEREOTYPES: Readonly<Record<string, readonly string[]>> = {
  Component: [],
  Service: ['Component'],
  Repository: ['Component'],
  Configuration: ['Component'],
  Controller: ['Component'],
  RestController: ['Controller', 'Component'],
  ControllerAdvice: ['Component'],
  RestControllerAdvice: ['ControllerAdvice', 'Component'],
};

function isMarked(type: JavaClass, wanted: string): boolean {
  return type.annotations.some(
    ({ name }) => name === wanted || (Object.hasOwn(STEREOTYPES, name) && STEREOTYPES[name]?.includes(wanted)),
  );
}

/** Undefined if the filter is of a kind that only Java can apply. */
function passes(filter: XmlElement, type: JavaClass, java: JavaSources): boolean | undefined {
  const [kind, expression = ''] = [filter.attribute('type'), filter.attribute('expression')];
  if (kind === 'annotation') return isMarked(type, simpleName(expression));
  if (kind === 'assignable')
    return [...java.lineage(type).map(({ name }) => name), ...java.foreignSupertypes(type)].includes(
      simpleName(expression),
    );
  const isPlain = kind === 'regex' && /^(?:[\w$]|(?:\\\.|\.|\[\^?[\w.-]+\])[*+?]?)+$/.test(expression);
  return isPlain ? new RegExp(`^(?:${expression})$`).test(type.qualifiedName) : undefined;
}

/** The classes that a `<context:component-scan>` finds, or may find. */
export function scannedBy(
  scan: XmlElement,
  packages: string | undefined,
  java: JavaSources,
): { type: JavaClass; isSure: boolean }[] {
  const names = splitList(packages, /[,;\s]/);
  const candidates = java.classes.filter(
    (type) =>
      type.kind === 'class' &&
      !type.modifiers.includes('abstract') &&
      names.some((name) => isInPackage(type.qualifiedName, name)),
  );
  return candidates.flatMap((type) => {
    const verdicts = (side: string) =>
      scan.children.filter(({ kind }) => kind === `context:${side}-filter`).map((filter) => passes(filter, type, java));
    const isDefault =
      scan.attribute('use-default-filters') !== 'false' &&
      (isMarked(type, 'Component') || annotationOf(type, 'Named') !== undefined);
    const [included, excluded] = [[isDefault, ...verdicts('include')], verdicts('exclude')];
    if (excluded.includes(true) || included.every((verdict) => verdict === false)) return [];
    return { type, isSure: included.includes(true) && !excluded.includes(undefined) };
  });
}
