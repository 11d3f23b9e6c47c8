import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { webmvcHere } from './command.js';
import { folderWith, PROJECT } from './files.js';
import { bundleForWorkerd, startWorkerd } from './workerd.js';

/** Runs `webmvc embed` on a root, and gives the path of its module, in a folder where the package resolves. */
export async function embed(root: string, folders: string[] = []) {
  const project = folderWith({ 'package.json': '{"type":"module"}', 'node_modules/.keep': '' });
  symlinkSync(PROJECT, join(project, 'node_modules/hono-webmvc'));
  const out = join(project, 'resources.gen.js');
  const { status, stderr } = await webmvcHere(['embed', ...folders, '--root', root, '--out', out]);
  if (status !== 0) throw new Error(stderr);
  return out;
}

/** The options of createApp for the same files, on disk and embedded, by a label for test titles. */
export async function deploymentsOf(root: string, folders?: string[]) {
  const { default: resources } = await import(pathToFileURL(await embed(root, folders)).href);
  return Object.entries({ 'on disk': { root }, embedded: { resources } });
}

/** Runs a Worker on workerd, where the name `embedded-resources` imports these files. */
export async function startWorker(entry: URL, files: Record<string, string>, bindings?: Record<string, string>) {
  const alias = { 'embedded-resources': await embed(folderWith(files)) };
  return startWorkerd(await bundleForWorkerd(fileURLToPath(entry), { alias }), bindings);
}
