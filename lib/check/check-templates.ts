import { compileTemplate } from '../node/template-compiler.js';
import { filesIn } from '../resource/live-files.js';
import type { Resource, Resources } from '../resource/resources.js';
import type { ParsedTemplate } from '../template/parser.js';
import { TemplateError } from '../template/template.js';
import { pathsFor } from '../template/template-folder.js';
import type { TypedTemplate } from './checked-module.js';
import { type LiteralCall, literalCallsIn } from './literal-calls.js';
import type { FolderPlace } from './places.js';
import type { Problem } from './problem.js';

/** A value at the end of a line, and then a line that starts with a letter, a digit or another value. */
function runOnValues(file: string, template: ParsedTemplate): Problem[] {
  const { source } = template;
  const runsOn = (end: number) =>
    !/[-_]/.test(source[end - 3] ?? '') && /^\n(?:[\p{L}\p{N}]|<%=)/u.test(source.slice(end, end + 4));
  const message =
    'This value runs into the first word of the next line, as the line break after a tag is dropped. Put a space after the tag, or end it with -%> if that is meant.';
  return template.tags
    .filter(({ kind, end }) => kind === 'escaped' && runsOn(end))
    .map(({ end }) => ({ file, line: template.lineAt(end - 1), message, isWarning: true }));
}

/** Finds what can be found in one folder without the app and the compiler, and prepares its templates for those. */
export class FolderCheck {
  readonly problems: Problem[] = [];
  readonly templates: TypedTemplate[];
  readonly count: number;
  readonly #folder: FolderPlace;
  readonly #files: ReadonlyMap<string, Resource>;

  constructor(resources: Resources, folder: FolderPlace) {
    this.#folder = folder;
    this.#files = new Map(
      [...filesIn(resources, folder.location, /./)].filter(([path]) => path.endsWith(folder.suffix)),
    );
    this.count = this.#files.size;
    const templates = [...this.#files].flatMap(([path, resource]) => this.#check(path, resource) ?? []);
    const layouts = new Set(templates.flatMap(({ layouts }) => Object.values(layouts)));
    this.templates = templates.map((template) => ({ ...template, isLayout: layouts.has(template.name) }));
  }

  #check(path: string, resource: Resource): Omit<TypedTemplate, 'isLayout'> | undefined {
    const file = `${this.#folder.location}/${path}`;
    const parsed = this.#parse(file, resource);
    if (!parsed) return undefined;
    const calls = literalCallsIn(parsed, file);
    this.problems.push(...runOnValues(file, parsed));
    // A theme's template stands in for another, whose name and neighbours it has.
    const theme = this.#folder.isThemed ? (/^themes\/[^/]+\//.exec(path)?.[0] ?? '') : '';
    const from = path.slice(theme.length);
    const targetsOf = (helper: string) =>
      Object.fromEntries(calls.flatMap((call) => (call.helper === helper ? this.#target(call, from, theme) : [])));
    return {
      file,
      name: this.#nameOf(from),
      parsed,
      calls,
      partials: targetsOf('include'),
      layouts: targetsOf('layout'),
    };
  }

  #parse(file: string, resource: Resource): ParsedTemplate | undefined {
    try {
      return compileTemplate(resource, file).parsed;
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      this.problems.push({ file, line: error.place.line ?? 1, message: error.reason });
      return undefined;
    }
  }

  #target({ helper, text, file, line }: LiteralCall, from: string, theme: string): [string, string][] {
    const { location, suffix } = this.#folder;
    const exists = (path: string) => this.#files.has(path) || this.#files.has(theme + path);
    const path = pathsFor(text, suffix, from, helper === 'layout').find(exists);
    if (path) return [[text, this.#nameOf(path)]];
    const message = `There is no template "${text}" in ${location}/, for this ${helper === 'layout' ? helper : 'partial'}.`;
    this.problems.push({ file, line, message });
    return [];
  }

  #nameOf(path: string): string {
    return path.slice(0, path.length - this.#folder.suffix.length);
  }
}

/** In the order of their files and lines, without those on a line that says `webmvc-ignore`. */
export function reportable(problems: readonly Problem[], templates: readonly TypedTemplate[]): Problem[] {
  const byFile = new Map(templates.map(({ file, parsed }) => [file, parsed]));
  const isIgnored = ({ file, line }: Problem) => byFile.get(file)?.textOfLine(line).includes('webmvc-ignore');
  const distinct = new Map(problems.map((problem) => [`${problem.file}:${problem.line}:${problem.message}`, problem]));
  return [...distinct.values()]
    .filter((problem) => !isIgnored(problem))
    .sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
}
