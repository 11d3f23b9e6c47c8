import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { folderWith, PROJECT } from './files.js';

/**
 * A project of the examples that start with `// name.ts` on some pages of the manual.
 * @param packages further folders for its node_modules, by their paths in this project
 */
export function examplesOf(pages: string[], packages: string[] = []) {
  const text = pages.map((page) => readFileSync(join(PROJECT, 'docs', page), 'utf8')).join('\n');
  const files = [...text.matchAll(/^```ts\n\/\/ (\S+\.ts)\n(.*?)^```/gms)].map(([, name, code]) => [name, code]);
  const folder = folderWith({ ...Object.fromEntries(files), 'package.json': '{"type":"module"}' });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(PROJECT, join(folder, 'node_modules/hono-webmvc'));
  for (const path of ['node_modules/hono', 'node_modules/zod', ...packages])
    symlinkSync(join(PROJECT, path), join(folder, 'node_modules', basename(path)));
  return { folder, load: (name: string) => import(pathToFileURL(join(folder, name)).href) };
}
