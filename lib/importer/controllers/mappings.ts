import { RequestConditions } from '../../controller/request-conditions.js';
import { combinePatterns, type PathPattern } from '../../http/path/path-pattern.js';
import { type Annotation, annotationOf, type JavaClass, type Method } from '../java/classes.js';
import { literal, literals } from '../output/code.js';
import { pathPatternOf } from '../patterns.js';
import { accepted } from '../report.js';
import type { Translation } from '../translation.js';
import { resolved } from '../values.js';

const VERBS = ['Get', 'Post', 'Put', 'Patch', 'Delete'];
const CONDITIONS = ['params', 'headers', 'consumes', 'produces'] as const;

export const MAPPING_NAMES = ['Request', ...VERBS].map((verb) => `${verb}Mapping`);

/** A handler's paths and conditions, with those of its class worked in. */
export type Mapping = Readonly<Record<'method' | (typeof CONDITIONS)[number], readonly string[]>> & {
  readonly patterns: readonly PathPattern[];
};

export function mappingOf({ java, constants }: Translation, controller: JavaClass, method: Method): Mapping {
  const outer = annotationOf(
    { annotations: java.lineage(controller).flatMap((type) => type.annotations) },
    'RequestMapping',
  );
  const own = annotationOf(method, ...MAPPING_NAMES);
  const texts = (annotation: Annotation | undefined, ...names: string[]) =>
    constants.texts(annotation, ...names).map(resolved);
  const paths = (annotation?: Annotation) =>
    texts(annotation, 'value', 'path').length > 0 ? texts(annotation, 'value', 'path') : [''];
  const both = (name: string) => [...new Set([...texts(outer, name), ...texts(own, name)])];
  // Responses are always UTF-8 here.
  const nearest = (name: string) =>
    texts(own?.values.has(name) ? own : outer, name).map((type) => type.replace(/\s*;\s*charset=[^;]*/i, ''));
  const verb = VERBS.filter((each) => own?.name.startsWith(each)).map((each) => each.toUpperCase());
  const combined = paths(outer).flatMap((start) =>
    paths(own).map((end) => accepted(() => combinePatterns(start, end)) || '/'),
  );
  const mapping = {
    patterns: [...new Set(combined)].map(pathPatternOf),
    method: [...new Set([...both('method'), ...verb])],
    params: both('params'),
    headers: both('headers').map((header) => header.replace(/\s*;\s*charset=[^;]*/i, '')),
    consumes: nearest('consumes'),
    produces: nearest('produces'),
  };
  conditionsOf(mapping);
  return mapping;
}

/** Lets the framework read the conditions, so that one that it would refuse is found now. */
function conditionsOf(mapping: Mapping): RequestConditions {
  return accepted(() => new RequestConditions(undefined, { ...mapping, path: [], args: [] }, 'the mapping', false));
}

/** What two handlers of one dispatcher must not share. */
export function claimsOf(mapping: Mapping, pattern: PathPattern): string[] {
  const { methods, summary } = conditionsOf(mapping);
  return (methods.length > 0 ? methods : ['any']).map((method) => `${method} ${pattern.shape} ${summary}`);
}

/**
 * Spring took `/list` to match `/list.do`. These are the pattern's spellings with the extensions that its dispatchers
 * are mapped to.
 */
export function withExtensions(pattern: PathPattern, extensions: readonly string[]): PathPattern[] {
  const last = pattern.source.slice(pattern.source.lastIndexOf('/') + 1);
  return pattern.rest || /^$|\.|\*$/.test(last)
    ? []
    : extensions.map((extension) => pathPatternOf(`${pattern.source}.${extension}`));
}

/** The decorator's name, and its first argument. */
export function decoratorFor(mapping: Mapping, prefix: string): [name: string, where: string] {
  const list = (texts: readonly string[]) => (texts.length === 1 ? literal(texts[0] ?? '') : `[${literals(texts)}]`);
  const verb = mapping.method.length === 1 ? VERBS.find((each) => each.toUpperCase() === mapping.method[0]) : undefined;
  const path = list(mapping.patterns.map(({ source }) => source.slice(prefix.length)));
  const names = [...(verb ? [] : (['method'] as const)), ...CONDITIONS].filter((name) => mapping[name].length > 0);
  const options = names.map((name) => `${name}: ${list(mapping[name])}`);
  return [`${verb ?? 'Request'}Mapping`, options.length > 0 ? `{ path: ${path}, ${options.join(', ')} }` : path];
}
