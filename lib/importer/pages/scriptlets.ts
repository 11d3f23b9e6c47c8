// The Java in a JSP. The scriptlets among a run of nodes are parsed as one method, with a call for each other node.
import { typeOf } from '../java/classes.js';
import { Expressions, isLogging } from '../java/expressions.js';
import { JAVA_LIBRARY, type Library } from '../java/library.js';
import { childrenOf, innerOf, type Node, notUnderstood, partOf } from '../java/syntax.js';
import { isData, type Value } from '../java/types.js';
import { memberOf } from '../output/code.js';
import { Untranslatable } from '../report.js';
import { around, branches, nothing, type Part, statement } from './eta.js';
import { type Expression, printed } from './expression.js';
import type { JspNode } from './jsp-syntax.js';
import type { Site } from './site.js';

const PAGE_LIBRARY: Library = {
  ...JAVA_LIBRARY,
  'Scope.getAttribute(Text)': ['Object?', '$0[$1]'],
  'Scope.setAttribute(Text, Object)': ['void', '$0[$1] = $2'],
  'Scope.removeAttribute(Text)': ['void', '$0[$1] = null'],
  'Scope.getServletContext()': ['Scope', 'el.applicationScope'],
  'Scope.getContextPath()': ['String', 'el.contextPath'],
  'Request.getAttribute(Text)': ['Object?', 'el.requestScope[$1]'],
  'Request.setAttribute(Text, Object)': ['void', 'el.requestScope[$1] = $2'],
  'Request.getParameter(Text)': ['String?', 'el.param[$1]'],
  'Request.getHeader(Text)': ['String?', 'el.header[$1]'],
  'Request.getSession()': ['Scope', 'el.sessionScope'],
  'Request.getServletContext()': ['Scope', 'el.applicationScope'],
  'Request.getContextPath()': ['String', 'el.contextPath'],
  'Request.getMethod()': ['String', 'el.request.method'],
  'Request.getScheme()': ['String', 'el.scheme'],
  'Request.getServerName()': ['String', 'el.serverName'],
  'Request.getServerPort()': ['int', 'el.serverPort'],
  'Response.sendRedirect(Text)': ['void', 'el.redirect($1)'],
  'Response.sendError(int)': ['void', 'el.sendError($1)'],
  'Response.setStatus(int)': ['void', '$0.setStatus($1)'],
  'Response.setHeader(Text, Text)': ['void', '$0.setHeader($1, $2)'],
  'Response.addHeader(Text, Text)': ['void', '$0.addHeader($1, $2)'],
  'Response.setDateHeader(Text, int)': ['void', '$0.setHeader($1, new Date($2).toUTCString())'],
};

/** The variables that every scriptlet has. */
export function implicitVariables(): Map<string, Value> {
  const entries = [
    ['request', 'Request', 'el.request'],
    ['response', 'Response', 'el.response'],
    ['session', 'Scope', 'el.sessionScope'],
    ['application', 'Scope', 'el.applicationScope'],
    ['pageContext', 'Scope', 'el.pageScope'],
  ] as const;
  return new Map(entries.map(([name, kind, code]) => [name, { code, type: { kind } }]));
}

/** What scriptlets need of their page. */
export interface ScriptletPage {
  readonly site: Site;
  readonly variables: Map<string, Value>;
  parts(nodes: readonly JspNode[]): Part[];
  /** Marks a gap. @param code the Java in it */
  gap(line: number, subject: string, source: string, code: string): Part[];
}

const SLOT = /\$node\((\d+)\);/g;

export class Scriptlets {
  readonly #page: ScriptletPage;
  readonly #expressions: Expressions;

  constructor(page: ScriptletPage) {
    const { java, constants } = page.site;
    this.#page = page;
    this.#expressions = new Expressions({
      java,
      constants,
      library: PAGE_LIBRARY,
      variables: page.variables,
      present: 'el.present',
    });
  }

  /** `<%= … %>` */
  expression(source: string): Expression {
    const [declaration] = this.#parse(`Object value = ${source}\n;`);
    const node = declaration && partOf(partOf(declaration, 'declarator'), 'value');
    if (!node) throw new Untranslatable('it is empty');
    const value = this.#expressions.of(node);
    return { code: this.#expressions.text(value, node), type: value.type.kind === 'String' ? 'text' : 'any' };
  }

  /** A run of nodes, of which some are scriptlets. */
  parts(nodes: readonly JspNode[]): Part[] {
    const pieces = nodes.map((node, index) => (node.kind === 'scriptlet' ? `${node.source}\n` : `$node(${index});`));
    const statements = this.#parse(pieces.join(''));
    let offset = (statements[0]?.parent?.startIndex ?? 0) + 1;
    const ends = pieces.map(({ length }) => (offset += length));
    const lineOf = ({ startIndex }: Node) => nodes[ends.findIndex((end) => end > startIndex)]?.line ?? 1;
    return new Run(this.#page, this.#expressions, nodes, lineOf).block(statements);
  }

  #parse(code: string): Node[] {
    const root = this.#page.site.java.parse(`class Page { void run() {${code}} }`);
    if (root.hasError) throw new Untranslatable('its Java cannot be parsed');
    return childrenOf(root.descendantsOfType('block')[0]);
  }
}

class Run {
  readonly #page: ScriptletPage;
  readonly #expressions: Expressions;
  readonly #nodes: readonly JspNode[];
  readonly #lineOf: (node: Node) => number;

  constructor(
    page: ScriptletPage,
    expressions: Expressions,
    nodes: readonly JspNode[],
    lineOf: (node: Node) => number,
  ) {
    this.#page = page;
    this.#expressions = expressions;
    this.#nodes = nodes;
    this.#lineOf = lineOf;
  }

  block(statements: readonly Node[]): Part[] {
    return statements.flatMap((node, index) => {
      const hasEnded =
        /\.send(?:Redirect|Error)\(/.test(statements[index - 1]?.text ?? '') &&
        statements[index - 1]?.type === 'expression_statement';
      try {
        return hasEnded && node.type === 'return_statement' ? [] : this.#statement(node);
      } catch (error) {
        if (!(error instanceof Untranslatable)) throw error;
        return this.#gap(node, error.message.replace(SLOT, '…'));
      }
    });
  }

  /** The statement is left out with all that is in it, and what it may have set is no longer known. */
  #gap(node: Node, reason: string): Part[] {
    const assigned = node.descendantsOfType(['assignment_expression', 'update_expression', 'variable_declarator']);
    for (const each of assigned) this.#page.variables.delete(innerOf(each).text);
    const source = node.text.replace(SLOT, (_, index) => ` ${this.#nodes[index]?.source} `);
    return this.#page.gap(
      this.#lineOf(node),
      `A scriptlet is not translated: ${reason}`,
      source,
      node.text.replace(SLOT, ''),
    );
  }

  #statement(node: Node): Part[] {
    const slot = this.#nodes[Number(/^\$node\((\d+)\);$/.exec(node.text)?.[1])];
    if (slot) return this.#page.parts([slot]);
    if (isLogging(node) || /^(?:request|response)\.setCharacterEncoding\("utf-?8"\);$/i.test(node.text))
      return nothing();
    if (node.type === 'block') return this.block(childrenOf(node));
    if (node.type === 'if_statement') return this.#if(node);
    if (node.type === 'local_variable_declaration')
      return node.childrenForFieldName('declarator').flatMap((declarator) => this.#declaration(node, declarator));
    if (node.type !== 'expression_statement') throw notUnderstood(node);
    const inner = innerOf(node);
    if (/^out\.(?:print|println|write)\(/.test(inner.text)) return this.#print(inner);
    const code = inner.type === 'assignment_expression' ? this.#assignment(inner) : this.#expressions.of(inner).code;
    if (/^el\.sessionScope\[.*(?<!null)$/.test(code)) this.#page.site.startsSession = true;
    return statement(code);
  }

  #if(node: Node): Part[] {
    const [head, yes] = [
      `if (${this.#expressions.condition(partOf(node, 'condition'))}) {`,
      this.block([partOf(node, 'consequence')]),
    ];
    const otherwise = node.childForFieldName('alternative');
    return otherwise
      ? branches([
          [head, yes],
          ['} else {', this.block([otherwise])],
        ])
      : around(head, yes);
  }

  #declaration(node: Node, declarator: Node): Part[] {
    const type = this.#expressions.typeOf(typeOf(partOf(node, 'type')));
    const [name, value] = [partOf(declarator, 'name').text, declarator.childForFieldName('value')];
    if (!isData(type)) throw notUnderstood(node);
    const [code, initial] = [`java${memberOf(name)}`, value ? this.#expressions.assigned(value, type) : 'null'];
    const isChanged = node.tree.rootNode
      .descendantsOfType('assignment_expression')
      .some((each) => innerOf(each).text === name);
    const isNullable = Boolean(type.isNullable && (isChanged || !value || this.#expressions.of(value).type.isNullable));
    this.#page.variables.set(name, { code, type: { ...type, isNullable } });
    return statement(`${code} = ${initial}`);
  }

  #assignment(node: Node): string {
    const variable = this.#page.variables.get(partOf(node, 'left').text);
    if (!variable?.code.startsWith('java') || partOf(node, 'operator').text !== '=') throw notUnderstood(node);
    return `${variable.code} = ${this.#expressions.assigned(partOf(node, 'right'), variable.type)}`;
  }

  /** What is written out in the call is HTML, and the rest is escaped. */
  #print(call: Node): Part[] {
    const pieces = (node: Node): Part[] => {
      const value = this.#expressions.of(node);
      if (node.type === 'string_literal') return [String(this.#page.site.constants.of(node, undefined))];
      if (node.type === 'binary_expression' && value.type.kind === 'String') return childrenOf(node).flatMap(pieces);
      return printed({ code: this.#expressions.text(value, node), type: 'any' });
    };
    return [...childrenOf(partOf(call, 'arguments')).flatMap(pieces), call.text.startsWith('out.println') ? '\n' : ''];
  }
}
