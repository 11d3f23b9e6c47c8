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

/** Where this package is installed. */
export function ownFolder(): string {
  return dirname(createRequire(import.meta.url).resolve('hono-webmvc/package.json'));
}

/** The nearest folder above a file that has a package.json. */
export function packageFolderOf(file: string): string | undefined {
  const folder = dirname(resolve(file));
  if (existsSync(join(folder, 'package.json'))) return folder;
  return dirname(folder) === folder ? undefined : packageFolderOf(folder);
}

/** The nearest package.json above a file, or an empty one. */
export function manifestFor(file: string): Partial<Manifest> {
  const folder = packageFolderOf(file);
  return folder ? JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8').replace(/^\uFEFF/, '')) : {};
}
