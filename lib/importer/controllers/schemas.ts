import { compileDatePattern } from '../../schema/dates.js';
import { unknownAnnotations } from '../java/annotations.js';
import { type Annotation, annotationOf, type JavaClass } from '../java/classes.js';
import { elementsOf } from '../java/constants.js';
import { decapitalize, describeData, type Property } from '../java/data-classes.js';
import { notUnderstood } from '../java/syntax.js';
import { resolveType, type Type } from '../java/types.js';
import { type Code, indent, keyOf, literal, literals } from '../output/code.js';
import { accepted, Untranslatable } from '../report.js';
import { addClasspathBundle, bundledMessages } from '../spring/messages.js';
import type { Translation } from '../translation.js';
import { type Checks, CONSTRAINT_NAMES, checksOf } from './constraints.js';

/** What a schema is for. With no source, it describes an object that code makes. */
export interface Purpose {
  readonly source?: 'form' | 'body';
  readonly validates?: boolean;
}

export interface Schema {
  readonly name: string;
  /** What of the class the schema lacks. */
  readonly gaps: readonly string[];
}

const SCALARS: Readonly<Record<string, string>> = {
  String: 'z.string',
  int: 'z.int',
  double: 'z.number',
  boolean: 'z.boolean',
  Date: 'z.date',
  File: 'z.file',
};

const ON_PROPERTIES = [...CONSTRAINT_NAMES, 'Valid', 'DateTimeFormat'];

/** The zod schemas for Java's classes and for single values. */
export class Schemas {
  readonly #translation: Translation;
  readonly #byPurpose = new Map<string, Schema>();
  readonly #names = new Map<string, string>();
  readonly #messages: ReadonlyMap<string, string>;

  constructor(translation: Translation) {
    this.#translation = translation;
    this.#messages = bundledMessages(translation);
  }

  /** Writes the schema for a class, unless an equal one is there. It is also the name of the objects' type. */
  of(type: JavaClass, purpose: Purpose = {}): Schema {
    const key = `${type.qualifiedName} ${purpose.source} ${purpose.validates ?? false}`;
    const schema = this.#byPurpose.get(key) ?? this.#write(type, purpose);
    this.#byPurpose.set(key, schema);
    return schema;
  }

  /**
   * The schema for a value that is there, with its checks.
   * @param codes the keys under which a bundle may have a message for a constraint, after the constraint's name
   */
  value(type: Type, annotations: readonly Annotation[], purpose: Purpose, codes: readonly string[] = []): Checks {
    const constraints = purpose.validates ? annotations.filter(({ name }) => CONSTRAINT_NAMES.includes(name)) : [];
    const checks = constraints.map((annotation) => this.#checks(annotation, type, codes));
    const isStrict = ({ refusesNull, refusesEmpty }: Checks) =>
      refusesNull || (refusesEmpty && purpose.source === 'form');
    const strict = checks.find(isStrict);
    const nested = { ...purpose, validates: Boolean(purpose.validates && annotationOf({ annotations }, 'Valid')) };
    const calls =
      this.#bare(type, annotations, nested, strict?.message.slice(2) ?? '') +
      checks.map((check) => check.calls).join('');
    return { calls, refusesNull: strict !== undefined, refusesEmpty: false };
  }

  #bare(type: Type, annotations: readonly Annotation[], purpose: Purpose, message: string): string {
    const { kind, declared, item } = type;
    if (kind === 'List' && item) return `z.array(${this.#bare(item, annotations, purpose, '')})`;
    if (kind === 'Map' && item) return `z.record(z.string(), ${this.#bare(item, annotations, purpose, '')})`;
    if (kind === 'Object') return 'z.unknown()';
    if (kind === 'char') return 'z.string().length(1)';
    if (declared?.kind === 'enum') return `z.enum([${literals(declared.enumConstants)}])`;
    if (declared) {
      const { name, gaps } = this.of(declared, purpose);
      if (gaps.length > 0) throw new Untranslatable(`of ${declared.name}, ${gaps[0]}`);
      return name;
    }
    const scalar = SCALARS[kind];
    if (!scalar) throw new Untranslatable(`the type ${kind} has no schema`);
    const [pattern] =
      kind === 'Date'
        ? this.#translation.constants.texts(annotationOf({ annotations }, 'DateTimeFormat'), 'pattern')
        : [];
    if (pattern === undefined) return `${scalar}(${message})`;
    accepted(() => compileDatePattern(pattern));
    return `dateTimeFormat(${literal(pattern)}, z.date(${message}))`;
  }

  #checks(annotation: Annotation, { kind }: Type, codes: readonly string[]): Checks & { message: string } {
    const get = (element: string) => this.#translation.constants.list(annotation, element)[0];
    try {
      const message = this.#messageOf(annotation, codes, get);
      const use = { kind, get, message: message === undefined ? '' : `, ${literal(message)}` };
      return { ...checksOf(annotation, use), message: use.message };
    } catch (error) {
      throw error instanceof Untranslatable ? new Untranslatable(`for @${annotation.name}, ${error.message}`) : error;
    }
  }

  /** A code of the application's bundles, as Spring looks them up, or else the annotation's own message. */
  #messageOf(annotation: Annotation, codes: readonly string[], get: (element: string) => unknown): string | undefined {
    const messages = this.#messages;
    const code = [...codes.map((each) => `${annotation.name}.${each}`), annotation.name].find((each) =>
      messages.has(each),
    );
    if (code && !messages.get(code)?.includes('{')) return code;
    const message = get('message')?.toString();
    const key = /^\{([^{}]+)\}$/.exec(message ?? '')?.[1];
    if (key) addClasspathBundle(this.#translation, 'ValidationMessages');
    return key ?? message?.replace(/\{(\w+)\}/g, (whole, element) => String(get(element) ?? whole));
  }

  #initial({ field }: Property, { kind, isNullable }: Type): string {
    const { value, owner } = field;
    if (!value || value.type === 'null_literal')
      return isNullable ? 'null' : ({ boolean: 'false', char: "'\\0'" }[kind] ?? '0');
    if (kind === 'List' && /^new \w+(?:List|Set)(?:<.*>)?\(0?\)$/.test(value.text)) return '() => []';
    if (!['String', 'int', 'double', 'boolean'].includes(kind)) throw notUnderstood(value);
    const constant = this.#translation.constants.of(value, owner);
    return typeof constant === 'string' ? literal(constant) : String(constant);
  }

  #reaches(type: Type, goal: JavaClass, seen = new Set<JavaClass>()): boolean {
    const { java } = this.#translation;
    const { item, declared } = type;
    if (item) return this.#reaches(item, goal, seen);
    if (!declared || seen.has(declared)) return false;
    seen.add(declared);
    const reaches = ({ field }: Property) => this.#reaches(resolveType(field.type, field.owner, java), goal, seen);
    return declared === goal || describeData(declared, java).properties.some(reaches);
  }

  #member(owner: JavaClass, property: Property, purpose: Purpose): string {
    const { java } = this.#translation;
    const { name, field, annotations } = property;
    const type = resolveType(field.type, field.owner, java);
    const [unknown] = unknownAnnotations(annotations, ON_PROPERTIES, java);
    if (unknown && (purpose.validates || /^Json|Format$/.test(unknown.name)))
      throw new Untranslatable(`@${unknown.name} is not known`);
    if (purpose.source && !property.isWritable) throw new Untranslatable('it has no plain setter');
    if (this.#reaches(type, owner)) throw new Untranslatable(`it leads back to ${owner.name}`);
    const format = annotationOf(property, 'DateTimeFormat');
    if (
      type.kind === 'Date' &&
      purpose.source === 'form' &&
      !(format && elementsOf(format, 'pattern', 'iso').length > 0)
    )
      throw new Untranslatable('the format of its text is not known');
    const { calls, refusesNull } = this.value(type, annotations, purpose, [
      `${decapitalize(owner.name)}.${name}`,
      name,
    ]);
    const initial = this.#initial(property, type);
    if (refusesNull && initial === 'null') return calls;
    // A default is not checked, and Java checks a field that was not sent.
    const isChecked = purpose.validates && initial !== 'null' && annotationOf(property, ...CONSTRAINT_NAMES);
    return `${calls}${type.isNullable && !refusesNull ? '.nullable()' : ''}.${isChecked ? 'prefault' : 'default'}(${initial})`;
  }

  #write(type: JavaClass, purpose: Purpose): Schema {
    const { java, modules, report } = this.#translation;
    if (purpose.source) this.of(type);
    const data = describeData(type, java);
    const unknown = unknownAnnotations(
      java.lineage(type).flatMap(({ annotations }) => annotations),
      ['Component'],
      java,
    );
    const gaps = [...data.gaps, ...unknown.map(({ name }) => `@${name} is not known`)];
    const notes = gaps.flatMap((gap) =>
      report.todo(type, `The schema for ${type.name} is not complete: ${gap}.`, 'class'),
    );
    const members = data.properties.flatMap((property): Code => {
      try {
        return [`${keyOf(property.name)}: ${this.#member(type, property, purpose)},`];
      } catch (error) {
        if (!(error instanceof Untranslatable)) throw error;
        // Where code makes the object, a property that is left out reads as the null that it was.
        const isAsNull =
          !purpose.source &&
          !property.field.value &&
          !/@/.test(error.message) &&
          /^[A-Z[]/.test(property.field.type.name);
        if (!isAsNull) gaps.push(`the property ${property.name} is left out, since ${error.message}`);
        return report.todo(
          property.field,
          `${type.name}.${property.name} is left out of a schema: ${error.message}.`,
          'class',
        );
      }
    });
    const key = [type.qualifiedName, ...members].join('\n');
    const known = this.#names.get(key);
    if (known) return { name: known, gaps };
    const name = modules.names.take(`${purpose.validates ? 'Valid' : purpose.source ? 'Bound' : ''} ${type.name}`, '');
    this.#names.set(key, name);
    const code = [
      ...notes,
      `export const ${name} = z.object({`,
      ...indent(members),
      '});',
      `export type ${name} = z.infer<typeof ${name}>;`,
    ];
    modules.add('schemas', code, name);
    return { name, gaps };
  }
}
