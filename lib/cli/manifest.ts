import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';

export interface Manifest {
  readonly name: string;
  readonly type: string;
  readonly version: string;
  readonly devDependencies: Readonly<Record<string, string>>;
}

/** This package's package.json. */
export function ownManifest(): Manifest {
  return createRequire(import.meta.url)('hono-webmvc/package.json');
}

/** The nearest package.json above a file, or an empty one. */
export function manifestFor(file: string): Partial<Manifest> {
  const folder = dirname(resolve(file));
  const path = join(folder, 'package.json');
  if (existsSync(path)) return JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, ''));
  return dirname(folder) === folder ? {} : manifestFor(folder);
}
