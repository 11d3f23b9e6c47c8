// Where Thymeleaf's two layers of expressions differ from JSP's.
import { fillIn, keyOf, literal, operand } from '../output/code.js';
import { Untranslatable } from '../report.js';
import { anyValue, asCondition, asText, type Expression, joined, textValue } from './expression.js';
import { ExpressionReader, NAME, type Vocabulary } from './expression-reader.js';
import { entryOf, UTILITIES } from './expression-tables.js';
import type { Scanner } from './scanner.js';

const OBJECTS: Readonly<Record<string, string>> = {
  param: 'el.param',
  session: 'el.sessionScope',
  application: 'el.applicationScope',
};

abstract class ThymeleafReader extends ExpressionReader {
  protected override condition(value: Expression): string {
    return operand(asCondition(value, 'th'));
  }

  protected override conditional(test: Expression): Expression {
    if (this.scanner.take(/\s*\?:/y)) return anyValue(`${operand(test.code)} ?? ${operand(this.expression().code)}`);
    if (!this.scanner.take(/\s*\?/y)) return test;
    const yes = this.expression();
    return this.choice(test, yes, this.scanner.take(/\s*:/y) ? this.expression() : anyValue('null'));
  }

  protected override operation(sign: string, left: Expression, right: Expression): Expression {
    const types = [left.type, right.type];
    if (sign === '/' && !types.includes('double'))
      throw new Untranslatable("a division's result depends on its types in Java");
    if (sign !== '+' || types.every((type) => type === 'number' || type === 'double'))
      return super.operation(sign, left, right);
    return { code: `th.plus(${left.code}, ${right.code})`, type: types.includes('text') ? 'text' : 'any' };
  }
}

/** What stands between `${` and `}`. */
class SpringReader extends ThymeleafReader {
  readonly #root: string;

  constructor(scanner: Scanner, vocabulary: Vocabulary, root: string) {
    super(scanner, vocabulary);
    this.#root = root;
  }

  protected override string(): Expression | undefined {
    const match = this.scanner.take(/\s*(?:'((?:[^']|'')*)'|"([^"]*)")/y);
    return match && textValue(match[1]?.replaceAll("''", "'") ?? match[2] ?? '');
  }

  protected override named(): Expression {
    if (this.scanner.take(/\s*#locale\b/y)) return anyValue('locale');
    const utility = this.scanner.take(/\s*#(\w+\.\w+)\s*\(/y)?.[1];
    if (utility) {
      const args = this.list().map(({ code }) => code);
      const [type, code] = entryOf(UTILITIES, `${utility}/${args.length}`) ?? [];
      if (!type || !code) throw new Untranslatable(`#${utility}() is not known`);
      return { code: fillIn(code, ['', ...args]), type };
    }
    const parameter = this.scanner.take(/\s*param\.(\w+)\[0\]/y)?.[1];
    if (parameter) return this.member(anyValue('el.param'), parameter);
    const [, name = ''] = this.expect(NAME);
    const object = entryOf(OBJECTS, name);
    if (this.#root === 'model') return object ? anyValue(object) : this.variable('model', name);
    return this.scanner.take(/\s*\(/y)
      ? this.call(anyValue(this.#root), name)
      : this.member(anyValue(this.#root), name);
  }
}

/** The value of a `th:` attribute. */
export class StandardReader extends ThymeleafReader {
  /** A list such as `a=${x}, b='y'`, up to `closing`. */
  assignments(closing = /\s*$/y): [name: string, value: Expression][] {
    const pairs: [string, Expression][] = [];
    while (!this.scanner.take(closing)) {
      if (pairs.length > 0) this.expect(/\s*,/y);
      const [, name = ''] = this.expect(/\s*'?([\w.:-]+)'?\s*=(?!=)/y);
      pairs.push([name, this.expression()]);
    }
    return pairs;
  }

  /** A list of values that is all of the text. */
  values(): Expression[] {
    return this.list(/\s*$/y);
  }

  protected override postfix(value: Expression): Expression {
    return value;
  }

  protected override named(): Expression {
    const { scanner } = this;
    if (scanner.take(/\s*\|/y)) return this.#substitution();
    const opening = scanner.take(/\s*([$*#@])\{/y)?.[1];
    if (!opening) return textValue(this.expect(/\s*((?!_(?![\w.-]))[\p{L}\d_[\].-]+)/uy)[1] ?? '');
    const value = opening === '#' ? this.#message() : opening === '@' ? this.#link() : this.#variable(opening);
    this.expect(/\s*\}/y);
    return value;
  }

  #variable(opening: string): Expression {
    return new SpringReader(
      this.scanner,
      this.vocabulary,
      opening === '$' ? 'model' : 'model.$object ?? model',
    ).expression();
  }

  #substitution(): Expression {
    const pieces: Expression[] = [];
    while (!this.scanner.take(/\|/y)) {
      const text = this.scanner.take(/(?:(?![$*#@]\{)[^|])+/y)?.[0];
      pieces.push(text === undefined ? this.named() : textValue(text));
    }
    const value = joined(pieces);
    return value.type === 'text' ? value : { code: asText(value), type: 'text' };
  }

  #message(): Expression {
    const key = this.expression();
    const args = this.scanner.take(/\s*\(/y) ? this.list() : [];
    const list = args.length > 0 ? `, [${args.map(({ code }) => code).join(', ')}]` : '';
    return { code: `el.templateMessage(${key.code}${list})`, type: 'markup' };
  }

  #link(): Expression {
    const written = this.scanner.take(/\s*((?![$*#]\{|['|~(])(?:\{\w+\}|[^(){}$])+)/y)?.[1]?.trim();
    const base = written === undefined ? this.expression() : textValue(written);
    const pairs = this.scanner.take(/\s*\(/y) ? this.assignments(/\s*\)/y) : [];
    if (base.constant === undefined || base.constant.includes('..')) {
      if (/\{\w+\}/.test(base.code.replace(/\{ .*? \}/g, '')))
        throw new Untranslatable('a computed link has placeholders');
      const query = pairs.map(([name, { code }]) => `[${literal(name)}, ${code}]`).join(', ');
      return { code: `el.url(${base.code}${query && `, [${query}]`})`, type: 'text' };
    }
    const values = pairs
      .map(([name, { code, type }]) => `${keyOf(name)}: ${type === 'any' ? `${operand(code)} ?? ''` : code}`)
      .join(', ');
    return { code: `url(${base.code}${values && `, { ${values} }`})`, type: 'text' };
  }
}
