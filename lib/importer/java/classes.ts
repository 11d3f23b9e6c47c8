// The declarations of a Java file, as plain data. Bodies and values stay syntax trees.
import type { Place } from '../report.js';
import { childOfType, childrenOf, type Node } from './syntax.js';

export interface JavaType {
  /** Without its package; `[]` for an array. */
  readonly name: string;
  readonly written: string;
  /** The type arguments, or an array's element. */
  readonly args: readonly JavaType[];
}

export interface Annotation extends Place {
  readonly name: string;
  readonly written: string;
  readonly values: ReadonlyMap<string, Node>;
  readonly owner: JavaClass;
}

export interface Declaration extends Place {
  readonly name: string;
  readonly annotations: readonly Annotation[];
  readonly modifiers: readonly string[];
}

export interface Variable extends Declaration {
  readonly type: JavaType;
  readonly value: Node | undefined;
  readonly owner: JavaClass;
}

export interface Method extends Declaration {
  /** Undefined for a constructor. */
  readonly returns: JavaType | undefined;
  readonly parameters: readonly Variable[];
  readonly statements: readonly Node[];
  readonly node: Node;
  readonly owner: JavaClass;
}

export interface JavaFile {
  readonly file: string;
  readonly packageName: string;
  /** As written, with `.*` for a wildcard. */
  readonly imports: readonly string[];
  /** False if the file's encoding is not known, so that its strings cannot be trusted beyond ASCII. */
  readonly isDecoded: boolean;
}

const CLASS_NODE = /^(class|interface|enum|record|annotation_type)_declaration$/;

export function typeOf(node: Node | null | undefined): JavaType {
  if (!node) return { name: 'Object', written: 'Object', args: [] };
  if (node.type === 'array_type') return arrayOf(typeOf(node.childForFieldName('element')));
  const [base = node, args] = node.type === 'generic_type' ? childrenOf(node) : [];
  return { name: base.text.replace(/^.*\./s, ''), written: base.text, args: childrenOf(args).map(typeOf) };
}

function arrayOf(element: JavaType): JavaType {
  return { name: '[]', written: `${element.written}[]`, args: [element] };
}

export function annotationOf(
  declaration: Pick<Declaration, 'annotations'>,
  ...names: string[]
): Annotation | undefined {
  return declaration.annotations.find(({ name }) => names.includes(name));
}

export class JavaClass implements Declaration {
  readonly name: string;
  readonly qualifiedName: string;
  readonly kind: string;
  readonly file: string;
  readonly line: number;
  readonly source: JavaFile;
  readonly outer: JavaClass | undefined;
  readonly node: Node;
  readonly annotations: readonly Annotation[];
  readonly modifiers: readonly string[];
  readonly superclass: JavaType | undefined;
  readonly interfaces: readonly JavaType[];
  /** With the components of a record. */
  readonly fields: readonly Variable[];
  readonly methods: readonly Method[];
  readonly constructors: readonly Method[];
  readonly enumConstants: readonly string[];
  readonly nested: readonly JavaClass[];

  constructor(node: Node, source: JavaFile, outer?: JavaClass) {
    this.node = node;
    this.source = source;
    this.outer = outer;
    this.file = source.file;
    this.kind = CLASS_NODE.exec(node.type)?.[1] ?? '';
    ({
      name: this.name,
      line: this.line,
      annotations: this.annotations,
      modifiers: this.modifiers,
    } = this.#declaration(node));
    this.qualifiedName = [outer?.qualifiedName ?? source.packageName, this.name].filter(Boolean).join('.');
    const [superclass] = childrenOf(node.childForFieldName('superclass'));
    this.superclass = superclass && typeOf(superclass);
    const [interfaces] = childrenOf(childOfType(node, 'super_interfaces', 'extends_interfaces'));
    this.interfaces = childrenOf(interfaces).map(typeOf);
    const members = childrenOf(node.childForFieldName('body')).flatMap((member) =>
      member.type === 'enum_body_declarations' ? childrenOf(member) : member,
    );
    const ofType = (pattern: RegExp) => members.filter(({ type }) => pattern.test(type));
    this.fields = [...childrenOf(node.childForFieldName('parameters')), ...ofType(/^(?:field|constant)_decl/)].flatMap(
      (field) => this.#variables(field),
    );
    this.methods = ofType(/^method_declaration$/).map((method) => this.#method(method));
    this.constructors = ofType(/constructor_declaration$/).map((method) => this.#method(method));
    this.enumConstants = ofType(/^enum_constant$/).map((constant) => this.#declaration(constant).name);
    this.nested = classesIn(members, source, this);
  }

  get supertypes(): JavaType[] {
    return [...(this.superclass ? [this.superclass] : []), ...this.interfaces];
  }

  #declaration(node: Node, named = node): Declaration {
    const modifiers = childOfType(node, 'modifiers');
    const name = named.childForFieldName('name');
    return {
      name: name?.text ?? '',
      file: this.file,
      line: node.startPosition.row + 1,
      annotations: childrenOf(modifiers).map((annotation) => this.annotationAt(annotation)),
      modifiers: (modifiers?.children ?? []).filter(({ isNamed }) => !isNamed).map(({ text }) => text),
    };
  }

  /** Reads an annotation in this class's code. */
  annotationAt(node: Node): Annotation {
    const written = node.childForFieldName('name')?.text ?? '';
    const values = childrenOf(node.childForFieldName('arguments')).map((value): [string, Node] =>
      value.type === 'element_value_pair'
        ? [value.childForFieldName('key')?.text ?? '', value.childForFieldName('value') ?? value]
        : ['value', value],
    );
    const place = { file: this.file, line: node.startPosition.row + 1 };
    return { ...place, name: written.replace(/^.*\./s, ''), written, values: new Map(values), owner: this };
  }

  #variables(node: Node): Variable[] {
    const isSpread = node.type === 'spread_parameter';
    const declared = typeOf(
      node.childForFieldName('type') ?? childrenOf(node).find(({ type }) => type !== 'modifiers'),
    );
    const declarators = childrenOf(node).filter(({ type }) => type === 'variable_declarator');
    return (declarators.length > 0 ? declarators : [node]).map((declarator) => ({
      ...this.#declaration(node, declarator),
      type: isSpread || declarator.childForFieldName('dimensions') ? arrayOf(declared) : declared,
      value: declarator.childForFieldName('value') ?? undefined,
      owner: this,
    }));
  }

  #method(node: Node): Method {
    const returns = node.childForFieldName('type');
    return {
      ...this.#declaration(node),
      returns: returns ? typeOf(returns) : undefined,
      parameters: childrenOf(node.childForFieldName('parameters')).flatMap((parameter) => this.#variables(parameter)),
      statements: childrenOf(node.childForFieldName('body')),
      node,
      owner: this,
    };
  }
}

function classesIn(nodes: readonly Node[], source: JavaFile, outer?: JavaClass): JavaClass[] {
  return nodes.filter(({ type }) => CLASS_NODE.test(type)).map((node) => new JavaClass(node, source, outer));
}

/** The classes of a file, nested ones included. */
export function readClasses(root: Node, file: string, isDecoded: boolean): JavaClass[] {
  const nodes = childrenOf(root);
  const namesAfter = (word: string) =>
    nodes
      .filter(({ type }) => type === `${word}_declaration`)
      .map(({ text }) => text.replace(/^.*?\b(?:package|import)\s+(?:static\s+)?|[\s;]/gs, ''));
  const source = { file, packageName: namesAfter('package')[0] ?? '', imports: namesAfter('import'), isDecoded };
  const withNested = (type: JavaClass): JavaClass[] => [type, ...type.nested.flatMap(withNested)];
  return classesIn(nodes, source).flatMap(withNested);
}
