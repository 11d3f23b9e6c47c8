import { resolve } from 'node:path';
import { importApplication } from '../importer/application.js';
import { packageFiles } from '../importer/output/package-files.js';
import { writeAll } from '../importer/output/write.js';
import { type Command, CommandError, soleOperand } from './command.js';
import { ownManifest } from './manifest.js';

export const command: Command = {
  help: `Usage: webmvc import PROJECT --out DIR [options]

Translates a Spring MVC project into TypeScript: its web.xml or initializers, its configuration, its controllers and
its pages. PROJECT is the project's folder, or its web.xml. DIR/app.ts default-exports the app. What cannot be
translated is printed with its file and line, and marked with TODO in the output. Whatever may have guarded a request
refuses it until you port it.

  --out DIR         the folder to write to
  --encoding NAME   the encoding of the sources that are not UTF-8 and declare none, such as GBK
  --force           overwrite files that exist`,
  options: { out: { type: 'string' }, encoding: { type: 'string' }, force: { type: 'boolean' } },
  async run(operands, flags) {
    const path = soleOperand(operands, 'PROJECT or WEB_XML', 'import');
    if (!flags.out) throw new CommandError('Name the folder to write to with --out.');
    const out = String(flags.out);
    const { files, report, left } = await importApplication(path, out, flags.encoding?.toString());
    for (const [name, text] of packageFiles(resolve(out), ownManifest())) files.set(name, text);
    writeAll(out, files, Boolean(flags.force));
    const summary = left > 0 ? `Left to port: ${left}, each marked with TODO.` : 'Nothing is left to port.';
    console.log(
      [...report, ...(report.length > 0 ? [''] : []), `Wrote ${files.size} files to ${out}. ${summary}`].join('\n'),
    );
  },
};
