// What may have stood between a request and a handler, apart from filters and interceptors.
import { unknownAnnotations } from '../java/annotations.js';
import { annotationOf, type JavaClass, type Method } from '../java/classes.js';
import { elementsOf } from '../java/constants.js';
import { WEB_STEREOTYPES } from '../java/stereotypes.js';
import type { Translation } from '../translation.js';
import { MAPPING_NAMES } from './mappings.js';

const SHARED = ['ResponseBody', 'ResponseStatus', 'CrossOrigin', 'Validated'];
const ON_CLASSES = [
  ...WEB_STEREOTYPES,
  ...SHARED,
  'RequestMapping',
  'SessionAttributes',
  'Profile',
  'Component',
  'Scope',
  'Configuration',
  'ComponentScan',
  'EnableWebMvc',
];
const ON_METHODS = [...MAPPING_NAMES, ...SHARED, 'ModelAttribute', 'ExceptionHandler'];
const HARMLESS_SUPERTYPES =
  /^(?:Serializable|InitializingBean|DisposableBean|\w+Aware|ResponseEntityExceptionHandler)$/;

/** Whether a pointcut may select the method. It errs towards yes. */
function maySelect(pointcut: string, method: Method, controller: JavaClass): boolean {
  if (/Controller|Mapping|execution\(\s*(?:public\s+)?\*\s+[\w*]+\(/.test(pointcut)) return true;
  const wildcards: Record<string, string> = { '..': '\\.(?:.*\\.)?', '*': '[^.]*', '.': '\\.', $: '\\.' };
  const names = [controller, method.owner].flatMap(({ qualifiedName }) => [
    qualifiedName,
    `${qualifiedName}.${method.name}`,
  ]);
  return (pointcut.match(/[\w*$]+(?:\.+[\w*$]+)+/g) ?? []).some((pattern) => {
    const test = new RegExp(`^${pattern.replace(/\.\.|[*.$]/g, (part) => wildcards[part] ?? '')}$`);
    return names.some((name) => test.test(name));
  });
}

/** The pointcuts of the project's aspects, and of its Spring XML. */
function pointcutsOf({ java, pointcuts }: Translation): string[] {
  const methods = java.classes.filter((type) => annotationOf(type, 'Aspect')).flatMap((type) => type.methods);
  const advice = methods.flatMap(
    (method) => annotationOf(method, 'Before', 'Around', 'Pointcut', 'AfterReturning') ?? [],
  );
  return [...pointcuts, ...advice.flatMap(({ values }) => [...values.values()].map(({ text }) => text))];
}

/** Why the method must stay closed, whatever its body. */
export function guardsOf(translation: Translation, controller: JavaClass, method: Method): string[] {
  const { java } = translation;
  const lineage = java.lineage(controller);
  const unknown = [
    ...unknownAnnotations(
      lineage.flatMap(({ annotations }) => annotations),
      ON_CLASSES,
      java,
    ),
    ...unknownAnnotations(method.annotations, ON_METHODS, java),
  ];
  const profiles = lineage
    .flatMap((type) => annotationOf(type, 'Profile') ?? [])
    .flatMap((each) => elementsOf(each, 'value'));
  const foreign = java.foreignSupertypes(controller).filter((name) => !HARMLESS_SUPERTYPES.test(name));
  const pointcuts = pointcutsOf(translation).filter((pointcut) => maySelect(pointcut, method, controller));
  return [
    ...unknown.map(({ name }) => `@${name} may guard it`),
    ...(profiles.some(({ type }) => type !== 'string_literal') ? ['its profile is not written out'] : []),
    ...foreign.map((name) => `${name}, which is not in the project, may guard it`),
    ...pointcuts.map((pointcut) => `the advice for ${pointcut} may guard it`),
    ...(lineage.some(({ node }) => node.hasError) ? ['its source has a syntax error, which may hide a guard'] : []),
  ];
}
