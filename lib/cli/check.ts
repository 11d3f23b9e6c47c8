import { existsSync } from 'node:fs';
import type { AppReport } from '../check/check-app.js';
import { areSamePlaces, type TemplatePlaces, usualPlaces } from '../check/places.js';
import { ProjectCompiler } from '../check/project-compiler.js';
import type { TemplateSet } from '../check/template-set.js';
import { ignore } from '../support/awaitable.js';
import { APP_MODULE_HELP, askChild, isAppProcess, reportToParent } from './app-module.js';
import { type Command, CommandError, soleOperand } from './command.js';
import { requireFile } from './project.js';

// Each of the two processes loads only its own half of the check.

function checkInApp(file: string, root: string | undefined): Promise<never> {
  return reportToParent(file, async (app, ask) => {
    const { checkApp } = await import('../check/check-app.js');
    const callsIn = async (places: TemplatePlaces) => JSON.parse(await ask(JSON.stringify(places)));
    return JSON.stringify(await checkApp(app, root, callsIn));
  });
}

/** An app takes about as long to load as its templates to compile, so the usual folder is begun before it is named. */
async function checkTemplates(file: string, root: string | undefined, compiler: ProjectCompiler) {
  let latest: TemplateSet | undefined;
  const templatesIn = async (places: TemplatePlaces) => {
    const { TemplateSet } = await import('../check/template-set.js');
    if (latest && areSamePlaces(latest.places, places)) return latest;
    latest?.drop();
    latest = new TemplateSet(places, compiler);
    return latest;
  };
  const reporting = askChild(file, async (places) => JSON.stringify((await templatesIn(JSON.parse(places))).calls));
  const usual = usualPlaces(file, root);
  try {
    const [text] = await Promise.all([reporting, usual && templatesIn(usual).catch(ignore)]);
    const report: AppReport = JSON.parse(text);
    return await (await templatesIn(report.places)).report(report);
  } finally {
    latest?.drop();
  }
}

export const command: Command = {
  help: `Usage: webmvc check APP_MODULE [options]

Finds what would go wrong in the app's templates, without a request, and exits with 1 if anything would.
${APP_MODULE_HELP}

  --project FILE  the tsconfig.json to use (default: the nearest one above APP_MODULE)
  --root DIR      the folder that holds views/, if the app's resources are embedded (default: the working directory)`,
  options: { project: { type: 'string' }, root: { type: 'string' } },
  async run(operands, flags) {
    const file = soleOperand(operands, 'APP_MODULE', 'check');
    const { project, root } = flags as { project?: string; root?: string };
    if (isAppProcess()) return checkInApp(file, root);
    if (project !== undefined && !existsSync(project)) throw new CommandError(`There is no file ${project}.`);
    requireFile(file);
    const compiler = ProjectCompiler.forApp(file, project);
    if (!compiler)
      throw new CommandError(`${file} is in a project without TypeScript. Run "npm install --save-dev typescript".`);
    const { text, hasFailed } = await checkTemplates(file, root, compiler);
    console.log(text);
    if (hasFailed) process.exitCode = 1;
  },
};
