import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { createOpenApiDocument } from '../openapi/document.js';
import { APP_MODULE_HELP, inspectApp } from './app-module.js';
import { type Command, CommandError, soleOperand } from './command.js';
import { manifestFor } from './manifest.js';

export const command: Command = {
  help: `Usage: webmvc openapi APP_MODULE [options]

Prints the OpenAPI 3.1 document, as JSON, of the handlers that return a body.
${APP_MODULE_HELP}

  --out FILE             write to this file
  --force                overwrite it if it exists
  --servlet NAME         describe only this dispatcher
  --title TEXT           the API's title (default: the name in the app's package.json)
  --api-version VERSION  the API's version (default: the version in that file)`,
  options: {
    out: { type: 'string' },
    force: { type: 'boolean' },
    servlet: { type: 'string' },
    title: { type: 'string' },
    'api-version': { type: 'string' },
  },
  async run(operands, flags) {
    const file = soleOperand(operands, 'APP_MODULE', 'openapi');
    const { out, servlet, title, 'api-version': version } = flags as Record<string, string | undefined>;
    if (out !== undefined && !flags.force && existsSync(out)) {
      throw new CommandError(`${out} exists. Choose another --out, or add --force.`);
    }
    const text = await inspectApp(file, async (app) => {
      const project = manifestFor(file);
      const options = { title: title ?? project.name, version: version ?? project.version, servlet };
      return JSON.stringify(await createOpenApiDocument(app, options), null, 2);
    });
    if (out === undefined) return console.log(text);
    mkdirSync(dirname(out), { recursive: true });
    writeFileSync(out, `${text}\n`);
    console.log(`Wrote ${out}`);
  },
};
