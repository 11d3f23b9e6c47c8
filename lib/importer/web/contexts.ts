import type { Place } from '../report.js';
import { SpringContext } from '../spring/context.js';
import type { Translation } from '../translation.js';
import { splitList } from '../values.js';
import type { Parameters } from './descriptor.js';

/** Loads what `contextClass` and `contextConfigLocation` name, or else the default file. */
export function loadContext(
  translation: Translation,
  parameters: Parameters,
  fallback: { readonly value: string; readonly place: Place },
  parent?: SpringContext,
): SpringContext {
  const context = new SpringContext(translation, parent);
  const contextClass = parameters.take('contextClass');
  const given = parameters.take('contextConfigLocation');
  const isJava = contextClass?.value.includes('Annotation');
  const { value, place } = given ?? (isJava ? { ...fallback, value: '' } : fallback);
  for (const location of splitList(value, /[,;\s]/)) {
    if (isJava) context.loadJava(location, place);
    else context.load(location, place);
  }
  context.complete();
  if (
    contextClass &&
    !/^org\.springframework\..*\.(?:Xml|AnnotationConfig)WebApplicationContext$/.test(contextClass.value)
  ) {
    context.unknowns.push({
      place: contextClass.place,
      reason: `The context class ${contextClass.value} is not translated.`,
    });
  }
  for (const name of [
    'contextInitializerClasses',
    'globalInitializerClasses',
    'contextAttribute',
    'parentContextKey',
  ]) {
    const other = parameters.take(name);
    if (other)
      context.unknowns.push({
        place: other.place,
        reason: `The parameter ${name} (${other.value}) is not translated.`,
      });
  }
  return context;
}
