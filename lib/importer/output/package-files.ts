import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The versions of this package and of those that it was tested with. */
export interface Versions {
  readonly version: string;
  readonly devDependencies: Readonly<Record<string, string>>;
}

const SERVER = `import { serve } from 'hono-webmvc/node';
import app from './app.js';

await serve(app);
`;

const COMPILER_OPTIONS = {
  strict: true,
  target: 'es2022',
  module: 'nodenext',
  types: ['node'],
  skipLibCheck: true,
  noEmit: true,
};

function isInPackage(folder: string): boolean {
  return existsSync(join(folder, 'package.json')) || (dirname(folder) !== folder && isInPackage(dirname(folder)));
}

function json(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** What it takes to run the output. A folder within a package has that package's settings already. */
export function packageFiles(out: string, own: Versions): [path: string, text: string][] {
  if (isInPackage(out)) return [['server.ts', SERVER]];
  const versionsOf = (...names: string[]) => Object.fromEntries(names.map((name) => [name, own.devDependencies[name]]));
  const manifest = {
    private: true,
    type: 'module',
    scripts: { start: 'tsx server.ts', typecheck: 'tsc' },
    dependencies: { 'hono-webmvc': `^${own.version}`, ...versionsOf('hono', 'zod') },
    // Tools such as Vitest refuse to install beside the types of this package's oldest Node.
    devDependencies: { '@types/node': '^24', ...versionsOf('tsx', 'typescript') },
  };
  return [
    ['server.ts', SERVER],
    ['package.json', json(manifest)],
    ['tsconfig.json', json({ compilerOptions: COMPILER_OPTIONS, exclude: ['node_modules', 'public', 'resources'] })],
  ];
}
