import type { ParsedTemplate, Piece } from '../template/parser.js';
import { HELPERS } from '../template/template.js';
import { isWholeExpression, namesIn, translateBody } from '../template/translate.js';
import type { Finding } from './helper-checks.js';
import { type LiteralCall, modelPathOf } from './literal-calls.js';
import type { Problem } from './problem.js';

export interface TypedTemplate {
  readonly file: string;
  /** Its key in `Views`. */
  readonly name: string;
  readonly parsed: ParsedTemplate;
  readonly isLayout: boolean;
  /** The key in `Views` for each literal name that it gives to `include`, and to `layout`. */
  readonly partials: Readonly<Record<string, string>>;
  readonly layouts: Readonly<Record<string, string>>;
  readonly calls: readonly LiteralCall[];
}

/** What the compiler said of a line of the module. */
export interface Diagnostic {
  readonly line: number;
  readonly code: number;
  readonly message: string;
}

type Explainer = (diagnostic: Diagnostic, findings: readonly Finding[]) => Problem[];

/** A template is JavaScript, and is not asked to annotate: these say that something has no type. */
const isAboutAnnotations = (code: number) => (code >= 7000 && code < 7100) || code === 2683;
const isUnknownName = (code: number) => code === 2304 || code === 2552;
const BUILT_INS = ['output', 'capture', 'block', 'fragment'];

/** Nothing is printed, since each assignment or call would be one more step for the compiler to follow. */
function statementFor(piece: Piece): string {
  if (piece.kind === 'text') return 'void 0;';
  if (piece.kind === 'code') return piece.code;
  return isWholeExpression(piece) ? `void [${piece.code}\n];` : `void ${piece.code}\n;`;
}

/** Text as a type, inside a comment. */
function literal(text: string): string {
  return JSON.stringify(text).replaceAll('*/', '*\\/');
}

function reachType(targets: Readonly<Record<string, string>>, model: string): string {
  const members = Object.entries(targets).map(
    ([name, view]) => `${literal(name)}: Types.DataOf<App.Views, ${literal(view)}, ${model}, App.ViewGlobals>`,
  );
  return `Types.Reach<{${members}}>`;
}

/** All the templates as one module, for the project's compiler, with the way back from each of its lines. */
export class CheckedModule {
  readonly #code: string[] = [];
  readonly #explainers: Explainer[] = [];
  readonly #preludeLines: number;

  /** @param typesModule how to import `template-types` */
  constructor(templates: readonly TypedTemplate[], typesModule: string) {
    const prelude = [
      `// @ts-check`,
      `/** @import * as App from 'hono-webmvc' */`,
      `/** @import * as Types from ${JSON.stringify(typesModule)} */`,
      `/** @typedef {Omit<App.ViewHelpers, keyof Types.Scope> & Types.Scope} Scope */`,
      // The compiler skips the types after some kinds of error. This mistake shows that it did not.
      `export const canary = 'a'.canary;`,
    ];
    for (const line of prelude) this.#add(line, () => []);
    this.#preludeLines = prelude.length;
    for (const template of templates) this.#addTemplate(template);
  }

  get code(): string {
    return this.#code.join('\n');
  }

  /** With those findings that the models do not answer. Undefined if the compiler did not get as far as the templates. */
  explain(diagnostics: readonly Diagnostic[], findings: readonly Finding[]): Problem[] | undefined {
    const early = diagnostics.filter(({ line }) => line <= this.#preludeLines);
    if (early.length !== 1 || early[0]?.line !== this.#preludeLines) return undefined;
    return diagnostics.flatMap((diagnostic) => this.#explainers[diagnostic.line - 1]?.(diagnostic, findings) ?? []);
  }

  #add(line: string, explain: Explainer): void {
    this.#code.push(line);
    this.#explainers.push(explain);
  }

  #addTemplate(template: TypedTemplate): void {
    const others = `App.ViewGlobals${template.isLayout ? ' & { body: string }' : ''}`;
    const model = `Types.ModelOf<App.Views, ${literal(template.name)}, ${others}>`;
    const parameters = {
      it: model,
      __declared: `Types.Declared<${model}>`,
      __scope: 'Scope',
      include: reachType(template.partials, model),
      layout: reachType(template.layouts, `${model} & { body: string }`),
    };
    const declared = Object.entries(parameters).map(([name, type]) => `/** @type {${type}} */ ${name}`);
    const names = namesIn(template.parsed);
    const first = `((${declared}) => {const {${[...HELPERS, ...BUILT_INS].filter((name) => names.has(name))}} = __scope; (() => {`;
    const { code, lines } = translateBody(template.parsed, first, '});', statementFor);
    for (const [index, line] of code.split(/[\n\u2028\u2029]/).entries())
      this.#add(line, (diagnostic) => problemsFor(diagnostic, template, lines[index] as number));
    for (const path of new Set(template.calls.flatMap((call) => modelPathOf(call) ?? []))) {
      this.#add(`__declared.${path.replaceAll('.', '?.')};`, (_, findings) =>
        findings.filter(({ file, unlessDeclared }) => file === template.file && unlessDeclared === path),
      );
    }
    this.#add('});', () => []);
  }
}

function problemsFor({ code, message }: Diagnostic, { file, parsed }: TypedTemplate, line: number): Problem[] {
  const unknown = isUnknownName(code) ? /'(.*?)'/.exec(message)?.[1] : undefined;
  if (isAboutAnnotations(code) || (unknown && parsed.source.includes(`typeof ${unknown}`))) return [];
  const isCallWithoutData = code === 2554 && /\b(?:include|layout)\(/.test(parsed.textOfLine(line));
  const hint = isCallWithoutData ? ' The template that it names needs data that this model lacks.' : '';
  return [{ file, line, message: message + hint }];
}
