// One reader for the expression language of JSP, and for Spring's as Thymeleaf uses it.
import { decapitalize, propertyOf } from '../java/data-classes.js';
import { fillIn, literal, memberOf, operand } from '../output/code.js';
import { Untranslatable } from '../report.js';
import { anyValue, asCondition, asNumber, asText, type Expression, textValue } from './expression.js';
import { entryOf, IMPLICIT_OBJECTS, JSTL_FUNCTIONS, METHODS, PAGE_CONTEXT } from './expression-tables.js';
import { Scanner } from './scanner.js';

/** What an expression needs to know of its page. */
export interface Vocabulary {
  /** The prefixes of JSTL's functions. */
  readonly functionPrefixes: readonly string[];
  /** The variables that may hold HTML which a page made. */
  readonly markupNames: ReadonlySet<string>;
  /** The variables that something untranslated would have set. */
  readonly unset: ReadonlySet<string>;
}

export const NAME = /\s*([\p{L}_$][\p{L}\d_$]*)/uy;

/** From the loosest to the tightest. */
const LEVELS = [
  /\s*(\|\||or\b)/y,
  /\s*(&&|and\b)/y,
  /\s*(==|!=|(?:eq|neq?)\b)/y,
  /\s*(<=|>=|<|>|(?:lt|gt|le|ge)\b)/y,
  /\s*(\+=)/y,
  /\s*(\+(?!=)|-)/y,
  /\s*(\*(?!\{)|\/|%|(?:div|mod)\b)/y,
];

const SYNONYMS: Readonly<Record<string, string>> = {
  or: '||',
  and: '&&',
  '==': 'eq',
  '!=': 'ne',
  neq: 'ne',
  '<': 'lt',
  '>': 'gt',
  '<=': 'le',
  '>=': 'ge',
  div: '/',
  mod: '%',
};

export class ExpressionReader {
  protected readonly scanner: Scanner;
  protected readonly vocabulary: Vocabulary;

  constructor(source: string | Scanner, vocabulary: Vocabulary) {
    this.scanner = typeof source === 'string' ? new Scanner(source) : source;
    this.vocabulary = vocabulary;
  }

  /** The expression that is all of the text. */
  whole(): Expression {
    const value = this.expression();
    this.expect(/\s*$/y);
    return value;
  }

  expression(): Expression {
    return this.scanner.nested(() => this.conditional(this.#binary(0)));
  }

  protected expect(pattern: RegExp): RegExpExecArray {
    return this.scanner.need(pattern, `the expression ${this.scanner.text.trim().slice(0, 80)} is not understood`);
  }

  protected condition(value: Expression): string {
    return operand(asCondition(value));
  }

  protected conditional(test: Expression): Expression {
    if (!this.scanner.take(/\s*\?/y)) return test;
    const yes = this.expression();
    this.expect(/\s*:/y);
    return this.choice(test, yes, this.expression());
  }

  protected choice(test: Expression, yes: Expression, no: Expression): Expression {
    const type = yes.type === no.type ? yes.type : 'any';
    return { code: `${this.condition(test)} ? ${operand(yes.code)} : ${operand(no.code)}`, type };
  }

  protected operation(sign: string, left: Expression, right: Expression): Expression {
    if (sign === '&&' || sign === '||')
      return { code: `${this.condition(left)} ${sign} ${this.condition(right)}`, type: 'boolean' };
    if (/^[a-z]+$/.test(sign))
      return { code: `${sign === 'ne' ? '!el.eq' : `el.${sign}`}(${left.code}, ${right.code})`, type: 'boolean' };
    if (sign === '+=') return { code: `${operand(asText(left))} + ${operand(asText(right))}`, type: 'text' };
    const isDouble =
      sign === '/' || [left, right].some(({ type, constant }) => type === 'double' || /[.eE]/.test(constant ?? ''));
    return {
      code: `${operand(asNumber(left))} ${sign} ${operand(asNumber(right))}`,
      type: isDouble ? 'double' : 'number',
    };
  }

  /** The expressions up to a closing bracket, with commas between them. */
  protected list(closing = /\s*\)/y): Expression[] {
    const items: Expression[] = [];
    while (!this.scanner.take(closing)) {
      if (items.length > 0) this.expect(/\s*,/y);
      items.push(this.expression());
    }
    return items;
  }

  protected string(): Expression | undefined {
    const match = this.scanner.take(/\s*(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")/sy);
    return match && textValue((match[1] ?? match[2] ?? '').replace(/\\(['"\\])/g, '$1'));
  }

  protected primary(): Expression {
    const { scanner } = this;
    if (scanner.take(/\s*\(/y)) {
      const inner = this.expression();
      this.expect(/\s*\)/y);
      return inner;
    }
    const digits = scanner.take(/\s*(\d+(?:\.\d*)?(?:e[+-]?\d+)?|\.\d+)(?![\w$])/iy)?.[1];
    if (digits) return { code: String(Number(digits)), type: /^\d+$/.test(digits) ? 'number' : 'double' };
    const word = scanner.take(/\s*(true|false|null)(?![\w$])/y)?.[1];
    if (word) return { code: word, type: word === 'null' ? 'any' : 'boolean' };
    return this.string() ?? this.named();
  }

  protected named(): Expression {
    if (this.scanner.take(/\s*\[/y))
      return anyValue(
        `[${this.list(/\s*\]/y)
          .map(({ code }) => code)
          .join(', ')}]`,
      );
    const [, name = ''] = this.expect(NAME);
    const called = this.vocabulary.functionPrefixes.includes(name)
      ? this.scanner.take(/\s*:\s*(\w+)\s*\(/y)?.[1]
      : undefined;
    const type = called && entryOf(JSTL_FUNCTIONS, called);
    if (type)
      return {
        code: `fn.${called}(${this.list()
          .map(({ code }) => code)
          .join(', ')})`,
        type,
      };
    if (called || name === 'headerValues') this.expect(/(?!)/y);
    if (name === 'pageContext') return this.#pageContext();
    return IMPLICIT_OBJECTS.test(name) ? anyValue(`el.${name}`) : this.variable('page', name);
  }

  protected variable(scope: string, name: string): Expression {
    if (this.vocabulary.unset.has(name)) throw new Untranslatable(`what sets ${name} is not translated`);
    return { code: scope + memberOf(name), type: this.vocabulary.markupNames.has(name) ? 'markup' : 'any' };
  }

  protected member(holder: Expression, name: string): Expression {
    if (name === 'class' || name in Object.prototype) throw new Untranslatable(`the property ${name} is Java's own`);
    if (/^el\.\w+Scope$/.test(holder.code)) return this.variable(holder.code, name);
    if (name === 'time') return anyValue(`el.get(${holder.code}, 'time')`);
    return anyValue(operand(holder.code) + memberOf(name, !/^el\.\w+$/.test(holder.code)));
  }

  protected call(holder: Expression, name: string): Expression {
    const args = this.list();
    const [type, code] = entryOf(METHODS, `${name}/${args.length}`) ?? [];
    if (type && code)
      return {
        code: fillIn(
          code,
          [holder, ...args].map((each) => each.code),
        ),
        type,
      };
    const property = args.length === 0 ? propertyOf(name, 'get|is') : undefined;
    if (!property) throw new Untranslatable(`the method ${name}() is not known`);
    return this.member(holder, property);
  }

  protected postfix(start: Expression): Expression {
    const { scanner } = this;
    let value = start;
    for (let step = scanner.take(/\s*(\??\.(?!\d)|\[)/y); step; step = scanner.take(/\s*(\??\.(?!\d)|\[)/y)) {
      if (step[1] === '[') {
        const key = this.expression();
        this.expect(/\s*\]/y);
        const isName = key.constant !== undefined && !/^\d+$/.test(key.constant);
        value = isName ? this.member(value, key.constant ?? '') : anyValue(`el.get(${value.code}, ${key.code})`);
      } else {
        const [, name = ''] = this.expect(NAME);
        value = scanner.take(/\s*\(/y) ? this.call(value, name) : this.member(value, name);
      }
    }
    return value;
  }

  #pageContext(): Expression {
    const [written = ''] = this.expect(/(?:\s*\.\s*\w+(?:\(\))?)*/y);
    const steps = written.replace(/\s/g, '').split('.').slice(1);
    const path = steps.map((step) => decapitalize(step.replace(/^get(\w+)\(\)$/, '$1'))).join('.');
    const role =
      path === 'request.isUserInRole' ? this.scanner.take(/\(\s*['"](?:ROLE_)?(\w+)['"]\s*\)/y)?.[1] : undefined;
    if (role) return { code: `it.hasRole?.(${literal(role)}) === true`, type: 'boolean' };
    const [type, code] = entryOf(PAGE_CONTEXT, path) ?? [];
    if (!type || !code) throw new Untranslatable(`pageContext.${path} has no counterpart`);
    return { code, type };
  }

  #unary(): Expression {
    const sign = this.scanner.take(/\s*(!|-|(?:not|empty)(?![\w$]))/y)?.[1];
    if (!sign) return this.postfix(this.primary());
    const value = this.scanner.nested(() => this.#unary());
    if (sign === '-')
      return { code: `-${operand(asNumber(value))}`, type: value.type === 'double' ? 'double' : 'number' };
    return { code: sign === 'empty' ? `el.empty(${value.code})` : `!${this.condition(value)}`, type: 'boolean' };
  }

  #binary(level: number): Expression {
    const signs = LEVELS[level];
    if (!signs) return this.#unary();
    let value = this.#binary(level + 1);
    for (let sign = this.scanner.take(signs)?.[1]; sign; sign = this.scanner.take(signs)?.[1]) {
      value = this.operation(SYNONYMS[sign] ?? sign, value, this.#binary(level + 1));
    }
    return value;
  }
}
