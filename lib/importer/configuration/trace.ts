// Follows a method of Java configuration, to learn which objects it makes and what it calls on them.
import { annotationOf, type JavaClass, type Method, typeOf } from '../java/classes.js';
import { isLogging } from '../java/expressions.js';
import { childrenOf, innerOf, type Node, partOf } from '../java/syntax.js';
import { type Place, Untranslatable } from '../report.js';
import type { Translation } from '../translation.js';

export interface Call extends Place {
  readonly name: string;
  readonly args: readonly Traced[];
}

/** An object that `new` made, named by its class, or one that a parameter's method gave, named by that method. */
export interface Instance extends Call {
  readonly kind: 'instance';
  /** A chain's calls all count as made on its first object. */
  readonly calls: Call[];
}

export type Traced =
  | Instance
  | { readonly kind: 'text' | 'class' | 'bean'; readonly text: string }
  | { readonly kind: 'list'; readonly items: readonly Traced[] }
  | { readonly kind: 'registry' | 'null' | 'unknown' };

const UNKNOWN = { kind: 'unknown' } as const;
const MAX_DEPTH = 10;

const NAMED_TEXTS: Readonly<Record<string, string>> = {
  'StandardCharsets.UTF_8': 'UTF-8',
  'StandardCharsets.ISO_8859_1': 'ISO-8859-1',
  ...Object.fromEntries(
    Object.entries({
      ENGLISH: 'en',
      US: 'en_US',
      UK: 'en_GB',
      FRENCH: 'fr',
      FRANCE: 'fr_FR',
      GERMAN: 'de',
      GERMANY: 'de_DE',
      ITALIAN: 'it',
      CHINESE: 'zh',
      CHINA: 'zh_CN',
      SIMPLIFIED_CHINESE: 'zh_CN',
      JAPANESE: 'ja',
      JAPAN: 'ja_JP',
      KOREAN: 'ko',
      KOREA: 'ko_KR',
    }).map(([name, tag]) => [`Locale.${name}`, tag]),
  ),
};

/** What a method does. */
export class Trace {
  /** The calls on its registry or servlet context, in order. */
  readonly registrations: Instance[] = [];
  /** The code that was not understood, and that may have done anything. */
  readonly gaps: Place[] = [];
  result: Traced = UNKNOWN;
  readonly #translation: Translation;
  readonly #method: Method;
  readonly #depth: number;
  readonly #variables = new Map<string, Traced>();

  constructor(translation: Translation, method: Method, depth = 0) {
    this.#translation = translation;
    this.#method = method;
    this.#depth = depth;
    const isRegistry = !annotationOf(method, 'Bean');
    for (const { name } of method.parameters)
      this.#variables.set(name, isRegistry ? { kind: 'registry' } : { kind: 'bean', text: name });
    for (const statement of method.statements) this.#statement(statement);
    if (method.node.hasError) this.gaps.push(method);
  }

  #placeOf(node: Node): Place {
    return { file: this.#method.file, line: node.startPosition.row + 1 };
  }

  #statement(node: Node): void {
    if (isLogging(node) || /^super\s*\.\s*\w+\(\w*\);$/.test(node.text)) return;
    if (node.type === 'return_statement')
      this.result = childrenOf(node).map((value) => this.#value(value))[0] ?? UNKNOWN;
    else if (node.type === 'local_variable_declaration') {
      for (const declarator of node.childrenForFieldName('declarator')) {
        const value = declarator.childForFieldName('value');
        this.#variables.set(partOf(declarator, 'name').text, value ? this.#value(value) : UNKNOWN);
      }
    } else if (node.type !== 'expression_statement' || this.#value(innerOf(node)).kind !== 'instance')
      this.gaps.push(this.#placeOf(node));
  }

  #value(node: Node): Traced {
    const value = this.#known(node);
    const isRegistry = ({ text }: Node) => this.#variables.get(text)?.kind === 'registry';
    if (value.kind === 'unknown' && node.descendantsOfType('identifier').some(isRegistry))
      this.gaps.push(this.#placeOf(node));
    return value;
  }

  #arguments(node: Node): Traced[] {
    const args = childrenOf(partOf(node, 'arguments')).map((argument) => this.#value(argument));
    if (args.some(({ kind }) => kind === 'registry')) this.gaps.push(this.#placeOf(node));
    return args;
  }

  #known(node: Node): Traced {
    const { owner } = this.#method;
    switch (node.type) {
      case 'null_literal':
        return { kind: 'null' };
      case 'class_literal':
        return { kind: 'class', text: qualified(this.#translation, innerOf(node).text, owner) };
      case 'cast_expression':
      case 'array_creation_expression':
        return node.childForFieldName('value') ? this.#value(partOf(node, 'value')) : { kind: 'list', items: [] };
      case 'array_initializer':
        return { kind: 'list', items: childrenOf(node).map((item) => this.#value(item)) };
      case 'object_creation_expression':
        if (childrenOf(node).some(({ type }) => type === 'class_body')) return UNKNOWN;
        return this.#instance(qualified(this.#translation, typeOf(partOf(node, 'type')).written, owner), node);
      case 'method_invocation':
        return this.#call(node);
      default:
        return this.#variables.get(node.text) ?? this.#named(node);
    }
  }

  #instance(name: string, node: Node): Instance {
    return { kind: 'instance', name, args: this.#arguments(node), calls: [], ...this.#placeOf(node) };
  }

  /** A constant, or a field that Spring fills. */
  #named(node: Node): Traced {
    const { java, constants } = this.#translation;
    const { owner } = this.#method;
    if (Object.hasOwn(NAMED_TEXTS, node.text)) return { kind: 'text', text: NAMED_TEXTS[node.text] ?? '' };
    const field = java
      .lineage(owner)
      .flatMap(({ fields }) => fields)
      .find(({ name }) => name === node.text.replace(/^this\./, ''));
    try {
      const [setting] = field ? constants.texts(annotationOf(field, 'Value'), 'value') : [];
      if (field?.value?.type === 'array_initializer' && field.modifiers.includes('final'))
        return this.#value(field.value);
      if (!field || field.value || setting) return { kind: 'text', text: setting ?? String(constants.of(node, owner)) };
      const name = qualified(this.#translation, field.type.written, field.owner);
      const maker = java
        .methodsOf(owner)
        .find((method) => annotationOf(method, 'Bean') && method.returns?.name === field.type.name);
      if (maker) return { kind: 'bean', text: maker.name };
      return /^(?:String|\[\]|List|[a-z]+)$/.test(field.type.name)
        ? UNKNOWN
        : { kind: 'instance', name, args: [], calls: [], ...this.#placeOf(node) };
    } catch (error) {
      if (error instanceof Untranslatable) return UNKNOWN;
      throw error;
    }
  }

  #call(node: Node): Traced {
    const [object, name] = [node.childForFieldName('object'), partOf(node, 'name').text];
    if (!object || object.type === 'this') return this.#ownCall(node, name);
    if (/^(?:Arrays\.asList|List\.of|Collections\.singletonList)$/.test(`${object.text}.${name}`))
      return { kind: 'list', items: this.#arguments(node) };
    const receiver = this.#value(object);
    if (receiver.kind === 'registry') {
      const registration = this.#instance(name, node);
      this.registrations.push(registration);
      return registration;
    }
    if (receiver.kind !== 'instance') return UNKNOWN;
    // The servlet context is the one registry that is handed on harmlessly.
    const args = name === 'setServletContext' ? [] : this.#arguments(node);
    const [first] = args;
    if (receiver.name.endsWith('.Environment'))
      return args.length === 1 && first?.kind === 'text' ? { kind: 'text', text: `\${${first.text}}` } : UNKNOWN;
    if (name === 'getEnvironment') return receiver;
    if (/^(?:get|is)[A-Z]/.test(name)) return UNKNOWN;
    receiver.calls.push({ name, args, ...this.#placeOf(node) });
    return receiver;
  }

  #ownCall(node: Node, name: string): Traced {
    const method = this.#translation.java.methodsOf(this.#method.owner).find((each) => each.name === name);
    if (method && annotationOf(method, 'Bean')) return { kind: 'bean', text: name };
    if (
      !method ||
      method.parameters.length > 0 ||
      childrenOf(partOf(node, 'arguments')).length > 0 ||
      this.#depth > MAX_DEPTH
    )
      return UNKNOWN;
    const { result, gaps } = new Trace(this.#translation, method, this.#depth + 1);
    return gaps.length > 0 ? UNKNOWN : result;
  }
}

/** A class that only a wildcard imports is taken for Spring's, if the wildcard is. */
export function qualified({ java }: Translation, written: string, from: JavaClass): string {
  const name = java.qualify(written, from);
  const wildcard = from.source.imports.find((each) => /^org\.springframework\..*\*$/.test(each));
  return wildcard && !name.includes('.') && !java.named(name) ? wildcard.slice(0, -1) + name : name;
}

/** The values, with the items of each list in its place. */
export function flattened(values: readonly Traced[]): Traced[] {
  return values.flatMap((value) =>
    value.kind === 'list' ? flattened(value.items) : value.kind === 'null' ? [] : value,
  );
}

/** What is not known reads as an expression, which nothing takes for a plain value. */
export function textOf(value: Traced | undefined): string {
  if (value?.kind === 'instance' && /(?:^|\.)Locale$/.test(value.name)) return value.args.map(textOf).join('_');
  return value?.kind === 'text' || value?.kind === 'class' ? value.text : '#{Java code}';
}

export function textsOf(values: readonly Traced[]): string[] {
  return flattened(values).map(textOf);
}
