import { type JavaClass, type Method, typeOf } from '../java/classes.js';
import { decapitalize, describeData } from '../java/data-classes.js';
import { Expressions, isLogging } from '../java/expressions.js';
import { childrenOf, innerOf, type Node, notUnderstood, partOf } from '../java/syntax.js';
import { isData, resolveType, type Type, typeScriptOf, type Value } from '../java/types.js';
import { block, type Code, comment, identifiersIn, indent, literal, operand } from '../output/code.js';
import { Untranslatable } from '../report.js';
import type { Arguments, Site } from './arguments.js';
import { HANDLER_LIBRARY } from './library.js';

/** What the method's result is taken for. */
export type Role = 'view' | 'body' | 'attribute';

const JDK_ERRORS = /^(?:Runtime|IllegalArgument|IllegalState|UnsupportedOperation|NullPointer|IO|Security|)Exception$/;

/** Whether an empty class of errors behaves as this one does. */
function isPlainError({ superclass, constructors, methods }: JavaClass): boolean {
  const onlyPassesOn = ({ statements, parameters }: Method) =>
    statements.map(({ text }) => text).join('') ===
    (parameters.length > 0 || statements.length > 0 ? `super(${parameters.map(({ name }) => name)});` : '');
  return (
    /^(?:Runtime)?Exception$/.test(superclass?.name ?? '') && methods.length === 0 && constructors.every(onlyPassesOn)
  );
}

/** A method's statements. If one is not understood, none is translated. */
export class Body {
  readonly #site: Site;
  readonly #method: Method;
  readonly #role: Role;
  readonly #variables: Map<string, Value>;
  readonly #expressions: Expressions;
  readonly #beanName: (bean: JavaClass) => string;
  readonly #prologue: Code;
  /** The types of the variables that are assigned to after their declaration. */
  readonly #changing = new Map<string, Type>();

  constructor(
    site: Site,
    method: Method,
    role: Role,
    { variables, prologue }: Pick<Arguments, 'variables' | 'prologue'>,
  ) {
    const { java, constants } = site.translation;
    this.#site = site;
    this.#method = method;
    this.#role = role;
    this.#prologue = prologue;
    this.#variables = new Map(variables);
    this.#beanName = (bean) => {
      const { name, gaps } = site.schemas.of(bean);
      if (gaps.length > 0) throw new Untranslatable(`of ${bean.name}, ${gaps[0]}`);
      return name;
    };
    const around = { java, constants, library: HANDLER_LIBRARY, variables: this.#variables, owner: method.owner };
    this.#expressions = new Expressions({ ...around, present: 'present', beanName: this.#beanName });
  }

  code(): Code {
    if (!this.#method.node.childForFieldName('body')) throw new Untranslatable('it has no body');
    return withoutUnused([...this.#prologue, ...this.#method.statements.flatMap((node) => this.#statement(node))]);
  }

  #statement(node: Node): Code {
    if (isLogging(node)) return comment(node.text);
    switch (node.type) {
      case 'block':
        return childrenOf(node).flatMap((inner) => this.#statement(inner));
      case 'local_variable_declaration':
        return node.childrenForFieldName('declarator').map((declarator) => this.#declaration(node, declarator));
      case 'expression_statement':
        return [`${this.#effect(innerOf(node))};`];
      case 'if_statement':
        return this.#if(node);
      case 'return_statement':
        return childrenOf(node)
          .map((result) => `return ${this.#result(result)};`)
          .concat('return;')
          .slice(0, 1);
      case 'throw_statement':
        return [`throw ${this.#error(innerOf(node))};`];
      default:
        throw notUnderstood(node);
    }
  }

  #if(node: Node): Code {
    const head = `if (${this.#expressions.condition(partOf(node, 'condition'))})`;
    const [yes, otherwise] = [this.#statement(partOf(node, 'consequence')), node.childForFieldName('alternative')];
    if (!otherwise) return block(head, yes);
    const no = this.#statement(otherwise);
    const [first, ...rest] = otherwise.type === 'if_statement' ? no : ['{', ...indent(no), '}'];
    return [`${head} {`, ...indent(yes), `} else ${first}`, ...rest];
  }

  #declaration(node: Node, declarator: Node): string {
    const { name, value } = { name: partOf(declarator, 'name').text, value: declarator.childForFieldName('value') };
    const code = this.#site.translation.modules.localName(name);
    const written = typeOf(partOf(node, 'type'));
    const declared = this.#expressions.typeOf(written);
    const assignments = this.#method.node.descendantsOfType('assignment_expression');
    if (!value || assignments.some((assignment) => partOf(assignment, 'left').text === name)) {
      const initial = value ? ` = ${this.#expressions.assigned(value, declared)}` : '';
      this.#changing.set(name, declared);
      this.#variables.set(name, { code, type: declared });
      return `let ${code}: ${typeScriptOf(declared, this.#beanName)}${initial};`;
    }
    const given = this.#expressions.of(value);
    const isExact = written.name === 'var' || !isData(declared);
    const type = isExact
      ? given.type
      : { ...declared, isNullable: Boolean(declared.isNullable && given.type.isNullable) };
    const initial = isExact ? given.code : this.#expressions.assigned(value, declared);
    const isCollection = /^(?:\[\]|\{\})$/.test(initial);
    this.#variables.set(name, { code, type });
    const isWidened = isCollection || /^(?:'[^']*'|[\d.]+|null)$/.test(initial);
    return `const ${code}${isWidened ? `: ${typeScriptOf(type, this.#beanName)}` : ''} = ${initial};`;
  }

  #effect(node: Node): string {
    if (node.type !== 'assignment_expression') return this.#unnamedAttribute(node) ?? this.#expressions.of(node).code;
    const name = partOf(node, 'left').text;
    const type = this.#changing.get(name);
    const [operator, right] = [partOf(node, 'operator').text, partOf(node, 'right')];
    const variable = this.#variables.get(name);
    if (!type || !variable) throw notUnderstood(node);
    if (operator === '=') return `${variable.code} = ${this.#expressions.assigned(right, type)}`;
    if (operator !== '+=' || type.kind !== 'String') throw notUnderstood(node);
    const texts = [variable, this.#expressions.of(right)].map((value) => operand(this.#expressions.text(value, node)));
    return `${variable.code} = ${texts.join(' + ')}`;
  }

  /** `model.addAttribute(bean)`, which takes its name from the bean's class. */
  #unnamedAttribute(node: Node): string | undefined {
    const [only, second] = childrenOf(node.childForFieldName('arguments'));
    const model = this.#variables.get(node.childForFieldName('object')?.text ?? '');
    if (!only || second || model?.type.kind !== 'Model' || partOf(node, 'name').text !== 'addAttribute')
      return undefined;
    const { code, type } = this.#expressions.of(only);
    return type.declared && `${model.code}.addAttribute(${literal(decapitalize(type.declared.name))}, ${code})`;
  }

  #result(node: Node): string {
    const { code, type } = this.#expressions.of(node);
    const forward = /^(?:new ModelAndView\()?'forward:(\/[^'?\\]*)/.exec(code)?.[1];
    if (forward && !code.includes(' + ')) this.#site.translation.targets.set(forward, this.#method);
    if (this.#role === 'attribute' ? isData(type) : ['ModelAndView', 'ResponseEntity'].includes(type.kind)) return code;
    if (this.#role === 'view' && type.kind === 'String') return this.#expressions.present({ code, type });
    if (this.#role === 'body' && isData(type) && !this.#holdsDate(type)) return code;
    throw notUnderstood(node.parent ?? node);
  }

  /** Jackson's form for a date depends on its settings. */
  #holdsDate({ kind, item, declared }: Type, depth = 0): boolean {
    const { java } = this.#site.translation;
    const fields = declared && depth < 5 ? describeData(declared, java).properties.map(({ field }) => field) : [];
    const inner = [...(item ? [item] : []), ...fields.map((field) => resolveType(field.type, field.owner, java))];
    return kind === 'Date' || inner.some((type) => this.#holdsDate(type, depth + 1));
  }

  #error(node: Node): string {
    const { translation } = this.#site;
    const name = node.type === 'object_creation_expression' ? partOf(node, 'type').text : '';
    const declared = translation.java.resolve(name, this.#method.owner);
    if (!(declared ? isPlainError(declared) : JDK_ERRORS.test(name))) {
      const { code, type } = this.#expressions.of(node);
      if (type.kind !== 'Error') throw notUnderstood(node);
      return code;
    }
    const args = childrenOf(partOf(node, 'arguments')).map((argument) =>
      this.#expressions.assigned(argument, { kind: 'String' }),
    );
    return `new ${translation.errorClass(declared?.qualifiedName ?? name, this.#method)}(${args.map(operand).join(', ')})`;
  }
}

/** Drops the constants that only a log line read, unless making one does something. */
function withoutUnused(code: Code): Code {
  const index = code.findIndex((line, at) => {
    const name = /^\s*const ([\w$]+)/.exec(line)?.[1];
    return name && !identifiersIn(code.toSpliced(at, 1)).has(name) && !/await |present\(|\.(?:add|set)\w+\(/.test(line);
  });
  return index < 0 ? code : withoutUnused(code.toSpliced(index, 1));
}
