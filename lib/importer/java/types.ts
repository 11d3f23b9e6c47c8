import { Untranslatable } from '../report.js';
import type { JavaClass, JavaType } from './classes.js';
import type { JavaSources } from './sources.js';

/** What a translation needs to know of a Java type. */
export interface Type {
  /** One of `KINDS`' values, `bean`, `enum`, `null`, or else the simple name of a library's class. */
  readonly kind: string;
  readonly isNullable?: boolean;
  /** Of a list's items, or a map's values. */
  readonly item?: Type;
  /** For a bean or an enum. */
  readonly declared?: JavaClass;
}

/** An expression of the output, and the type that it had in Java. */
export interface Value {
  readonly code: string;
  readonly type: Type;
}

const KINDS = new Map(
  Object.entries({
    String: 'String CharSequence',
    int: 'int long short byte Integer Long Short Byte BigInteger',
    double: 'double float Double Float BigDecimal',
    boolean: 'boolean Boolean',
    char: 'char Character',
    Date: 'Date LocalDate LocalDateTime Instant OffsetDateTime ZonedDateTime Timestamp Calendar DateTime',
    File: 'MultipartFile CommonsMultipartFile',
    List: '[] List ArrayList LinkedList Collection Set',
    Map: 'Map HashMap LinkedHashMap',
    Object: 'Object ?',
    Model: 'Model ModelMap',
  }).flatMap(([kind, names]) => names.split(' ').map((name) => [name, kind] as const)),
);

/** The kinds that are data, and so may go into a model, a session or a body. */
const DATA = ['String', 'int', 'double', 'boolean', 'null', 'Date', 'List', 'Map', 'Object', 'bean', 'enum'];

export function isData({ kind }: Type): boolean {
  return DATA.includes(kind);
}

export function isPrimitive({ name }: JavaType): boolean {
  return /^[a-z]/.test(name);
}

/** @param owner the class in whose code the type is written */
export function resolveType(type: JavaType, owner: JavaClass | undefined, java: JavaSources): Type {
  const declared = owner && java.resolve(type.written, owner);
  if (declared) return { kind: declared.kind === 'enum' ? 'enum' : 'bean', declared, isNullable: true };
  const kind = KINDS.get(type.name) ?? type.name;
  const last = type.args.at(-1);
  if (kind !== 'List' && kind !== 'Map') return { kind, isNullable: !isPrimitive(type) };
  return { kind, isNullable: true, item: last ? resolveType(last, owner, java) : { kind: 'Object', isNullable: true } };
}

/** Whether Java takes a value of this type for a parameter or a variable of that kind. */
export function fits(type: Type, kind: string): boolean {
  if (kind === 'Object') return isData(type);
  return (
    type.kind === kind || (type.kind === 'int' && kind === 'double') || (type.kind === 'null' && DATA.includes(kind))
  );
}

const TYPESCRIPT: Record<string, string> = {
  String: 'string',
  char: 'string',
  int: 'number',
  double: 'number',
  Object: 'unknown',
  enum: 'string',
};

/** @param nameOf gives the name of a bean's type */
export function typeScriptOf(type: Type, nameOf: (bean: JavaClass) => string): string {
  const { kind, item, declared, isNullable } = type;
  const plain = () => {
    if (item) return `${kind === 'List' ? 'Array<' : 'Record<string, '}${typeScriptOf(item, nameOf)}>`;
    if (kind === 'bean' && declared) return nameOf(declared);
    if (['boolean', 'Date', 'File', 'ModelAndView'].includes(kind) || TYPESCRIPT[kind]) return TYPESCRIPT[kind] ?? kind;
    throw new Untranslatable(`the type ${kind} is not understood`);
  };
  return isNullable && kind !== 'Object' ? `${plain()} | null | undefined` : plain();
}
