import { join, resolve } from 'node:path';
import { importApplication } from '../importer/application.js';
import { packageFiles } from '../importer/output/package-files.js';
import { writeAll } from '../importer/output/write.js';
import { isFile, isFolder } from '../importer/project.js';
import { type Command, CommandError, soleOperand } from './command.js';
import { ownManifest } from './manifest.js';

/** A folder stands for the web.xml in it. */
function descriptorAt(path: string): string {
  const inside = ['web.xml', 'WEB-INF/web.xml', 'src/main/webapp/WEB-INF/web.xml'].map((name) => join(path, name));
  const found = [path, ...inside].find(isFile);
  if (found) return resolve(found);
  throw new CommandError(isFolder(path) ? `The folder ${path} holds no web.xml.` : `There is no file ${path}.`);
}

export const command: Command = {
  help: `Usage: webmvc import WEB_XML --out DIR [options]

Translates a web.xml, and the Spring XML that it leads to, into TypeScript. DIR/app.ts default-exports the app.
What cannot be translated is printed with its file and line, and marked with TODO in the output. Your own filters and
interceptors, and security constraints, become placeholders that refuse their requests with 501.

  --out DIR   the folder to write to
  --force     overwrite files that exist`,
  options: { out: { type: 'string' }, force: { type: 'boolean' } },
  async run(operands, flags) {
    const path = soleOperand(operands, 'WEB_XML', 'import');
    if (!flags.out) throw new CommandError('Name the folder to write to with --out.');
    const out = String(flags.out);
    const { files, notes } = await importApplication(descriptorAt(path), out);
    for (const [name, text] of packageFiles(resolve(out), ownManifest())) files.set(name, text);
    writeAll(out, files, Boolean(flags.force));
    for (const note of notes) console.log(note);
    const left =
      notes.length > 0 ? `Left to port: ${notes.length}, each marked with TODO.` : 'Nothing is left to port.';
    console.log(`${notes.length > 0 ? '\n' : ''}Wrote ${files.size} files to ${out}. ${left}`);
  },
};
