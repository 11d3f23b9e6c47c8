// What the commands that run an app need from the project around its module.
import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { pathToFileURL } from 'node:url';
import { CommandError } from './command.js';
import { packageFolderOf } from './manifest.js';

export function requireFile(file: string): void {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new CommandError(`There is no file ${file}.`);
}

/** The URL of a package's module, as the project has it installed. */
export function installedModule(specifier: string, file: string): string | undefined {
  for (const from of [resolve(file), resolve('package.json')]) {
    try {
      return pathToFileURL(createRequire(from).resolve(specifier)).href;
    } catch {
      // Not installed there.
    }
  }
  return undefined;
}

/** The `development.env` beside the module's package.json, if there is one and this is not production. */
export function envFileFor(file: string): string | undefined {
  const path = join(packageFolderOf(file) ?? resolve(), 'development.env');
  return process.env.NODE_ENV !== 'production' && existsSync(path) ? path : undefined;
}
