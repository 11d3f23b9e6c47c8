import { existsSync } from 'node:fs';
import { checkApp } from '../check/check-app.js';
import { ProjectCompiler } from '../check/project-compiler.js';
import { APP_MODULE_HELP, inspectApp } from './app-module.js';
import { type Command, CommandError, soleOperand } from './command.js';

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
    if (project !== undefined && !existsSync(project)) throw new CommandError(`There is no file ${project}.`);
    const answer = await inspectApp(file, async (app) => {
      const compiler = ProjectCompiler.forApp(file, project);
      if (!compiler)
        throw new CommandError(`${file} is in a project without TypeScript. Run "npm install --save-dev typescript".`);
      return JSON.stringify(await checkApp(app, compiler, root));
    });
    const { text, hasFailed }: Awaited<ReturnType<typeof checkApp>> = JSON.parse(answer);
    console.log(text);
    if (hasFailed) process.exitCode = 1;
  },
};
