// The half of the check that needs no app, and so can run while the app loads.

import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { DiskResources } from '../node/disk-resources.js';
import { ignore } from '../support/awaitable.js';
import type { AppReport } from './check-app.js';
import { FolderCheck, reportable } from './check-templates.js';
import { CheckedModule } from './checked-module.js';
import type { LiteralCall } from './literal-calls.js';
import type { TemplatePlaces } from './places.js';
import type { Problem } from './problem.js';
import type { ProjectCompiler } from './project-compiler.js';

function typesModule(): string {
  const home = dirname(createRequire(import.meta.url).resolve('hono-webmvc/package.json'));
  return join(home, 'dist/types/lib/check/template-types.js').replaceAll('\\', '/');
}

function counted(count: number, noun: string): string {
  return `${count || 'no'} ${noun}${count === 1 ? '' : 's'}`;
}

/** A file is named from the working directory, where an editor or a terminal can open it. */
function printProblem({ file, line, message, isWarning }: Problem, root: string): string {
  return `${relative('.', join(root, file))}:${line}: ${isWarning ? 'warning: ' : ''}${message}`;
}

/** All the templates in some places. Making one reads them, and sets the compiler going. */
export class TemplateSet {
  readonly places: TemplatePlaces;
  readonly #checks: FolderCheck[];
  readonly #module: CheckedModule;
  readonly #compiling: ReturnType<ProjectCompiler['check']>;
  readonly #interest = new AbortController();

  constructor(places: TemplatePlaces, compiler: ProjectCompiler) {
    const disk = new DiskResources(places.root, false);
    this.places = places;
    this.#checks = places.folders.map((folder) => new FolderCheck(disk, folder));
    this.#module = new CheckedModule(this.#templates, typesModule());
    this.#compiling = compiler.check(this.#module.code, this.#interest.signal);
    this.#compiling.catch(ignore);
  }

  get #templates() {
    return this.#checks.flatMap((check) => check.templates);
  }

  /** By folder. */
  get calls(): LiteralCall[][] {
    return this.#checks.map((check) => check.templates.flatMap(({ calls }) => calls));
  }

  /** Stops the compiler, if it still runs. */
  drop(): void {
    this.#interest.abort();
  }

  async report({ findings, isEmbedded }: AppReport): Promise<{ text: string; hasFailed: boolean }> {
    const { root } = this.places;
    const count = this.#checks.reduce((total, check) => total + check.count, 0);
    if (count === 0 && isEmbedded)
      return { text: `There are no templates in ${root}. Name their folder's parent with --root.`, hasFailed: true };

    const { diagnostics, output } = await this.#compiling;
    const ofTypes = this.#module.explain(diagnostics, findings);
    const certain = findings.filter(({ unlessDeclared }) => !unlessDeclared);
    const ofFiles = this.#checks.flatMap((check) => check.problems);
    const problems = reportable([...certain, ...ofFiles, ...(ofTypes ?? [])], this.#templates);
    const errors = problems.filter(({ isWarning }) => !isWarning).length;
    const summary = ofTypes
      ? `Checked ${counted(count, 'template')}: ${counted(errors, 'error')}, ${counted(problems.length - errors, 'warning')}.`
      : `The compiler stopped before it came to the templates:\n${output.trim()}`;
    return {
      text: [...problems.map((problem) => printProblem(problem, root)), summary].join('\n'),
      hasFailed: errors > 0 || !ofTypes,
    };
  }
}
