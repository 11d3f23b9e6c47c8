import { literal } from '../output/code.js';
import { toStatus } from '../values.js';
import type { Annotation } from './classes.js';
import type { Constants } from './constants.js';
import type { JavaSources } from './sources.js';

/** Annotations that say nothing about who may call what, or about what is sent. */
const INERT = new RegExp(
  `^(?:${[
    'Override Deprecated SuppressWarnings SafeVarargs Generated Nullable Serial',
    'Autowired Inject Resource Qualifier Named Lazy Primary Transactional Order PropertySource',
    'Slf4j XSlf4j Log Log4j Log4j2 CommonsLog Data Getter Setter ToString EqualsAndHashCode Builder \\w+ArgsConstructor',
    'Api\\w* Operation Parameters? Tag Schema Hidden Timed Xml\\w+',
    'Entity Table Id Column Basic Lob Transient Version Temporal Enumerated Embedded\\w* Embeddable MappedSuperclass',
    '\\w+Generator GeneratedValue (?:One|Many)To(?:One|Many) Join\\w+ Named\\w*Quer\\w+ OrderBy Fetch Cascade Dynamic\\w+',
  ]
    .join(' ')
    .replaceAll(' ', '|')})$`,
);

/** Those that are neither inert nor among `known`. One that the project declares itself is never known. */
export function unknownAnnotations(
  annotations: readonly Annotation[],
  known: readonly string[],
  java: JavaSources,
): Annotation[] {
  return annotations.filter(
    ({ name, written, owner }) => java.resolve(written, owner) || !(known.includes(name) || INERT.test(name)),
  );
}

/** The decorator for a `@ResponseStatus`. */
export function responseStatus(annotation: Annotation, constants: Constants): string {
  const [code = '500'] = constants.texts(annotation, 'value', 'code');
  return `@ResponseStatus(${[toStatus(code), ...constants.texts(annotation, 'reason').map(literal)].join(', ')})`;
}
