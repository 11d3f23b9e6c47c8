import { createRequire } from 'node:module';

export interface Manifest {
  readonly version: string;
  readonly devDependencies: Readonly<Record<string, string>>;
}

/** This package's package.json. */
export function ownManifest(): Manifest {
  return createRequire(import.meta.url)('hono-webmvc/package.json');
}
