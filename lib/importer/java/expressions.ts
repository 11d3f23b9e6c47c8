import { fillIn, literal, memberOf, operand } from '../output/code.js';
import { Untranslatable } from '../report.js';
import { type JavaClass, type JavaType, typeOf } from './classes.js';
import type { Constants } from './constants.js';
import { describeData, fieldsSetBy, propertyOf } from './data-classes.js';
import type { Library } from './library.js';
import type { JavaSources } from './sources.js';
import { childrenOf, innerOf, type Node, notUnderstood, partOf } from './syntax.js';
import { fits, resolveType, type Type, typeScriptOf, type Value } from './types.js';

/** Where a piece of Java runs: in a handler, or in a page. */
export interface Surroundings {
  readonly java: JavaSources;
  readonly constants: Constants;
  readonly library: Library;
  readonly variables: Map<string, Value>;
  /** The class in whose code it is. A page has none. */
  readonly owner?: JavaClass;
  /** The name of the function that refuses null. */
  readonly present: string;
  /** Gives the name of a bean's schema and type. A page has none, since its code has no types. */
  readonly beanName?: (bean: JavaClass) => string;
}

const NUMBERS = ['int', 'double'];

/** Translates the expressions that it wholly understands, and refuses any other. */
export class Expressions {
  readonly #around: Surroundings;

  constructor(surroundings: Surroundings) {
    this.#around = surroundings;
  }

  of(node: Node): Value {
    if (/_literal$|^(?:true|false)$/.test(node.type)) return this.#literal(node);
    switch (node.type) {
      case 'parenthesized_expression':
        return this.of(innerOf(node));
      case 'identifier':
      case 'field_access':
        return this.#around.variables.get(node.text) ?? this.#constant(node);
      case 'binary_expression':
        return this.#binary(node);
      case 'unary_expression':
        return this.#unary(node);
      case 'ternary_expression':
        return this.#ternary(node);
      case 'cast_expression':
        return this.#cast(node);
      case 'array_initializer':
        return this.#list(childrenOf(node).map((item) => this.of(item)));
      case 'array_creation_expression':
        return this.of(partOf(node, 'value'));
      case 'object_creation_expression':
        return this.#creation(node);
      case 'method_invocation':
        return this.#call(node);
      default:
        throw notUnderstood(node);
    }
  }

  typeOf(type: JavaType): Type {
    const { owner, java } = this.#around;
    // A page reads the objects of the project's classes as its expression language does, whatever they are.
    const isProjects = !owner && java.classes.some(({ name }) => name === type.name);
    return isProjects ? { kind: 'Object', isNullable: true } : resolveType(type, owner, java);
  }

  /** The code of a value that Java would refuse if it were null. */
  present({ code, type }: Value): string {
    return type.isNullable ? `${this.#around.present}(${code})` : code;
  }

  condition(node: Node): string {
    return this.#ofKind(node, ['boolean']);
  }

  /** The code of a value for a variable or a property of this type. */
  assigned(node: Node, target: Type): string {
    const value = this.of(node);
    const isOther = value.type.declared && target.declared && value.type.declared !== target.declared;
    // In a page, a getter's result has whatever type Java has checked it for.
    const isUntyped = !this.#around.owner && value.type.kind === 'Object';
    if (!(fits(value.type, target.kind) || isUntyped) || isOther) throw notUnderstood(node);
    return target.isNullable ? value.code : this.present(value);
  }

  /** The code of a value as Java would join it to a text. */
  text(value: Value, node: Node): string {
    const kinds = ['String', 'int', 'boolean', ...(this.#around.owner ? [] : ['Object'])];
    if (!kinds.includes(value.type.kind)) throw notUnderstood(node);
    return value.type.isNullable ? `(${operand(value.code)} ?? 'null')` : value.code;
  }

  #ofKind(node: Node, kinds: readonly string[]): string {
    const value = this.of(node);
    if (!kinds.includes(value.type.kind)) throw notUnderstood(node);
    return this.present(value);
  }

  #literal(node: Node): Value {
    if (node.type === 'null_literal') return { code: 'null', type: { kind: 'null', isNullable: true } };
    const value = this.#around.constants.of(node, this.#around.owner);
    if (typeof value === 'string') return { code: literal(value), type: { kind: 'String' } };
    const kind = typeof value === 'boolean' ? 'boolean' : node.type.includes('floating') ? 'double' : 'int';
    return { code: String(value), type: { kind } };
  }

  #constant(node: Node): Value {
    const { constants, owner, variables } = this.#around;
    const holder = node.childForFieldName('object')?.text ?? '';
    if (variables.has(holder)) throw notUnderstood(node);
    const options = this.#enumValues(holder);
    const option = options?.find(({ code }) => code === literal(partOf(node, 'field').text));
    if (option) return option;
    if (owner?.kind === 'enum' && owner.enumConstants.includes(node.text))
      return this.#enumValues(owner.name)?.[owner.enumConstants.indexOf(node.text)] ?? this.#literal(node);
    const field = owner && constants.fieldOf(node, owner);
    if (field?.value?.type === 'array_initializer')
      return new Expressions({ ...this.#around, owner: field.owner, variables: new Map() }).of(field.value);
    const value = constants.of(node, owner);
    if (typeof value === 'string') return { code: literal(value), type: { kind: 'String' } };
    const number = field ? this.typeOf(field.type).kind : /SC_|Integer/.test(node.text) ? 'int' : 'HttpStatus';
    return { code: String(value), type: { kind: typeof value === 'boolean' ? 'boolean' : number } };
  }

  /** The constants of an enum that is no more than its names. */
  #enumValues(name: string): Value[] | undefined {
    const { java, owner } = this.#around;
    const declared = owner && java.resolve(name, owner);
    if (declared?.kind !== 'enum' || declared.methods.some(({ modifiers }) => !modifiers.includes('static')))
      return undefined;
    return declared.enumConstants.map((constant) => ({ code: literal(constant), type: { kind: 'enum', declared } }));
  }

  #list(items: readonly Value[]): Value {
    if (!items.every(({ type }) => fits(type, 'Object'))) throw new Untranslatable('a list holds more than data');
    return { code: `[${items.map(({ code }) => code).join(', ')}]`, type: { kind: 'List', item: { kind: 'Object' } } };
  }

  #unary(node: Node): Value {
    const [operator, inner] = [partOf(node, 'operator').text, partOf(node, 'operand')];
    if (operator === '!') return { code: `!${operand(this.condition(inner))}`, type: { kind: 'boolean' } };
    if (operator !== '-') throw notUnderstood(node);
    return { code: `-${operand(this.#ofKind(inner, NUMBERS))}`, type: { kind: this.of(inner).type.kind } };
  }

  #binary(node: Node): Value {
    const operator = partOf(node, 'operator').text;
    const [left, right] = [this.of(partOf(node, 'left')), this.of(partOf(node, 'right'))];
    const kinds = [left.type.kind, right.type.kind];
    const joined = (kind: string, sign = operator, codes = [this.present(left), this.present(right)]): Value => ({
      code: codes.map(operand).join(` ${sign} `),
      type: { kind },
    });
    if (operator === '+' && kinds.includes('String')) {
      const start = this.text(left, node);
      const isChain = partOf(node, 'left').type === 'binary_expression' && left.type.kind === 'String';
      return {
        code: `${isChain ? start : operand(start)} + ${operand(this.text(right, node))}`,
        type: { kind: 'String' },
      };
    }
    const areAll = (wanted: readonly string[]) => kinds.every((kind) => wanted.includes(kind));
    if (operator === '==' || operator === '!=') {
      if (kinds.includes('null')) return joined('boolean', operator, [left.code, right.code]);
      if (areAll(['enum'])) return joined('boolean', `${operator}=`, [left.code, right.code]);
      // Between two objects, Java compares identities.
      const hasPrimitive = !left.type.isNullable || !right.type.isNullable;
      if (hasPrimitive && (areAll(NUMBERS) || areAll(['boolean']))) return joined('boolean', `${operator}=`);
    }
    if (['&&', '||'].includes(operator) && areAll(['boolean'])) return joined('boolean');
    if (['<', '<=', '>', '>='].includes(operator) && areAll(NUMBERS)) return joined('boolean');
    if (['+', '-', '*'].includes(operator) && areAll(NUMBERS)) return joined(areAll(['int']) ? 'int' : 'double');
    throw notUnderstood(node);
  }

  #ternary(node: Node): Value {
    const [yes, no] = [this.of(partOf(node, 'consequence')), this.of(partOf(node, 'alternative'))];
    let { type } = yes.type.kind === 'null' ? no : yes;
    if (type.kind === 'String' && no.type.kind === 'Object') type = no.type;
    if (!fits(no.type, type.kind) || (no.type.declared ?? type.declared) !== type.declared) throw notUnderstood(node);
    const code = `${operand(this.condition(partOf(node, 'condition')))} ? ${operand(yes.code)} : ${operand(no.code)}`;
    return { code, type: { ...type, isNullable: Boolean(yes.type.isNullable || no.type.isNullable) } };
  }

  #cast(node: Node): Value {
    const [value, type] = [this.of(partOf(node, 'value')), this.typeOf(typeOf(partOf(node, 'type')))];
    if (value.type.kind === type.kind && !type.declared) return value;
    if (value.type.kind !== 'Object') throw notUnderstood(node);
    const { beanName } = this.#around;
    const nullable = { ...type, isNullable: true };
    return {
      code: beanName ? `${operand(value.code)} as ${typeScriptOf(nullable, beanName)}` : value.code,
      type: nullable,
    };
  }

  #creation(node: Node): Value {
    const { java, beanName } = this.#around;
    const written = typeOf(partOf(node, 'type'));
    const { declared, item } = this.typeOf(written);
    const args = childrenOf(partOf(node, 'arguments'));
    if (childrenOf(node).some(({ type }) => type === 'class_body')) throw notUnderstood(node);
    if (!declared) {
      const value = this.#fromLibrary(
        node,
        `new ${written.name}`,
        '',
        args.map((each) => this.of(each)),
      );
      return item ? { ...value, type: { ...value.type, item } } : value;
    }
    if (!beanName) throw notUnderstood(node);
    const type = { kind: 'bean', declared };
    const blank = `${beanName(declared)}.parse({})`;
    if (args.length === 0) return { code: blank, type };
    const [chosen, rival] = declared.constructors.filter(({ parameters }) => parameters.length === args.length);
    const fields =
      declared.kind === 'record' && !chosen ? declared.fields.map(({ name }) => name) : chosen && fieldsSetBy(chosen);
    const members = args.map((argument, index) => {
      const property = describeData(declared, java).properties.find(({ field }) => field.name === fields?.[index]);
      if (!property || rival) throw notUnderstood(node);
      return `${literal(property.name)}: ${this.#stored(argument, declared, property.name)}`;
    });
    return { code: `{ ...${blank}, ${members.join(', ').replace(/(?<=^|, )'(\w+)':/g, '$1:')} }`, type };
  }

  #propertyType(bean: JavaClass, name: string | undefined): Type | undefined {
    const { java } = this.#around;
    const field = describeData(bean, java).properties.find((property) => property.name === name)?.field;
    const type = field && resolveType(field.type, field.owner, java);
    return type && ['String', 'int', 'double', 'boolean', 'Date'].includes(type.kind) ? type : undefined;
  }

  #stored(node: Node, bean: JavaClass, name: string | undefined): string {
    const type = this.#propertyType(bean, name);
    if (!type) throw notUnderstood(node.parent?.parent ?? node);
    const code = this.assigned(node, type);
    return type.isNullable && this.of(node).type.isNullable && code !== 'null' ? `${operand(code)} ?? null` : code;
  }

  #accessor(node: Node, receiver: Value, bean: JavaClass, args: readonly Node[]): Value {
    const method = partOf(node, 'name').text;
    const [argument] = args;
    const name = propertyOf(method, argument ? 'set' : 'get|is') ?? (bean.kind === 'record' ? method : undefined);
    const type = this.#propertyType(bean, name);
    if (!name || !type || args.length > 1) throw notUnderstood(node);
    const code = operand(this.present(receiver)) + memberOf(name);
    return argument
      ? { code: `${code} = ${this.#stored(argument, bean, name)}`, type: { kind: 'void' } }
      : { code, type };
  }

  #call(node: Node): Value {
    const [object, name] = [partOf(node, 'object'), partOf(node, 'name').text];
    const args = childrenOf(partOf(node, 'arguments'));
    const values = () => args.map((each) => this.of(each));
    if (/^(?:[A-Z]\w*\.)*[A-Z]\w*[a-z]\w*$/.test(object.text) && !this.#around.variables.has(object.text)) {
      const options = name === 'values' ? this.#enumValues(object.text) : undefined;
      if (options) return this.#list(options);
      if (!['Arrays.asList', 'List.of'].includes(`${object.text}.${name}`))
        return this.#fromLibrary(node, `static ${object.text}.${name}`, '', values());
      const [first, second] = values();
      return first?.type.kind === 'List' && !second ? first : this.#list(values());
    }
    if (
      object.type !== 'method_invocation' &&
      /^(?:this\.)?[a-z_]\w*$/.test(object.text) &&
      !this.#around.variables.has(object.text)
    )
      throw notUnderstood(node);
    const receiver = this.of(object);
    const { kind, declared } = receiver.type;
    const property =
      kind === 'Object' &&
      !this.#around.owner &&
      args.length === 0 &&
      name !== 'getClass' &&
      propertyOf(name, 'get|is');
    if (property)
      return {
        code: operand(this.present(receiver)) + memberOf(property),
        type: { kind: name.startsWith('is') ? 'boolean' : 'Object', isNullable: true },
      };
    if (kind === 'bean' && declared) return this.#accessor(node, receiver, declared, args);
    return this.#fromLibrary(node, `${kind}.${name}`, this.present(receiver), values());
  }

  #fromLibrary(node: Node, member: string, receiver: string, args: readonly Value[]): Value {
    for (const [signature, [result, code]] of Object.entries(this.#around.library)) {
      const kinds = signature
        .slice(member.length + 1, -1)
        .split(', ')
        .filter(Boolean);
      if (!signature.startsWith(`${member}(`) || kinds.length !== args.length) continue;
      const codes = args.map((value, index) => this.#argument(value, kinds[index] ?? ''));
      if (codes.includes(undefined)) continue;
      const type = { kind: result.replace('?', ''), isNullable: result.endsWith('?') };
      return { code: fillIn(code, [receiver, ...(codes as string[])]), type };
    }
    throw notUnderstood(node);
  }

  #argument(value: Value, kind: string): string | undefined {
    if (kind === 'Literal') return /^'(?!__proto__')(?:[^'\\]|\\.)*'$/.test(value.code) ? value.code : undefined;
    if (kind === 'Text') return value.type.kind === 'String' ? this.present(value) : undefined;
    if (!fits(value.type, kind)) return undefined;
    return kind === 'Object' || kind === 'String' ? value.code : this.present(value);
  }
}

/** Whether the statement only writes to a log, with nothing in its arguments but values and getters. */
export function isLogging(statement: Node): boolean {
  const call = statement.type === 'expression_statement' ? innerOf(statement) : undefined;
  if (call?.type !== 'method_invocation') return false;
  const target = `${call.childForFieldName('object')?.text}.${partOf(call, 'name').text}`;
  if (
    !/^(?:(?:this\.)?_?log(?:ger)?\.(?:trace|debug|info|warn|warning|error|fine)|System\.(?:out|err)\.print(?:ln|f)?|\w+\.printStackTrace)$/i.test(
      target,
    )
  )
    return false;
  const args = partOf(call, 'arguments');
  const isHarmless = (inner: Node) =>
    /^(?:(?:get|is)[A-Z]\w*|toString|size|length)$/.test(partOf(inner, 'name').text) &&
    childrenOf(partOf(inner, 'arguments')).every(({ type }) => type === 'string_literal');
  return (
    args.descendantsOfType('method_invocation').every(isHarmless) &&
    args.descendantsOfType(['assignment_expression', 'update_expression']).length === 0
  );
}
