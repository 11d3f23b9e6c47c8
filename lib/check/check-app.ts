import { createRequire } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';
import type { WebApplication } from '../container/application.js';
import { DiskResources } from '../node/disk-resources.js';
import { templateFoldersOf } from './app-facts.js';
import { FolderCheck, reportable } from './check-templates.js';
import { CheckedModule } from './checked-module.js';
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

/** @param ownRoot where the templates are, if the app has them embedded */
export async function checkApp(
  app: WebApplication,
  compiler: ProjectCompiler,
  ownRoot: string | undefined,
): Promise<{ text: string; hasFailed: boolean }> {
  const { folders, diskRoot } = await templateFoldersOf(app);
  const root = resolve(ownRoot ?? diskRoot ?? '.');
  const disk = new DiskResources(root, false);
  const checks = folders.map((folder) => new FolderCheck(disk, folder));
  const count = checks.reduce((total, check) => total + check.count, 0);
  if (count === 0 && !diskRoot)
    return { text: `There are no templates in ${root}. Name their folder's parent with --root.`, hasFailed: true };

  const templates = checks.flatMap((check) => check.templates);
  const module = new CheckedModule(templates, typesModule());
  const { diagnostics, output } = await compiler.check(module.code);
  const ofTypes = module.explain(diagnostics);
  const problems = reportable([...checks.flatMap((check) => check.problems), ...(ofTypes ?? [])], templates);
  const errors = problems.filter(({ isWarning }) => !isWarning).length;
  const summary = ofTypes
    ? `Checked ${counted(count, 'template')}: ${counted(errors, 'error')}, ${counted(problems.length - errors, 'warning')}.`
    : `The compiler stopped before it came to the templates:\n${output.trim()}`;
  return {
    text: [...problems.map((problem) => printProblem(problem, root)), summary].join('\n'),
    hasFailed: errors > 0 || !ofTypes,
  };
}
