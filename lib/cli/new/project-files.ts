import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { ownFolder, ownManifest } from '../manifest.js';

export interface Project {
  /** Fit for both npm and Workers. */
  readonly name: string;
  readonly isEdge: boolean;
  /** Where npm is to get this package from, if not from the registry. */
  readonly source: string | undefined;
}

const NODE_SCRIPTS = {
  dev: 'webmvc dev src/server.ts',
  test: 'tsx --test test/*.test.ts',
  typecheck: 'tsc && webmvc check src/app.ts',
  build: 'webmvc check src/app.ts && tsc -p tsconfig.build.json',
  start: 'node --enable-source-maps dist/server.js',
};

const EDGE_SCRIPTS = {
  typecheck: `webmvc embed && ${NODE_SCRIPTS.typecheck}`,
  embed: 'webmvc embed',
  'dev:edge': 'wrangler dev',
  deploy: 'wrangler deploy',
};

const EDGE_FILES = ['src/worker.ts', 'wrangler.json'];
const EDGE_COMMANDS = /^npm run (?:dev:edge|deploy) .*\n/gm;

/** This package is typed for its oldest Node, and tools such as Vitest refuse to install beside types that old. */
const NODE_TYPES = '^24';

/** The tools get the versions that this release is tested with. */
function manifestOf({ name, isEdge, source }: Project): object {
  const { version, devDependencies: tested } = ownManifest();
  const versionsOf = (...names: string[]) => Object.fromEntries(names.map((wanted) => [wanted, tested[wanted]]));
  return {
    name,
    version: '0.1.0',
    private: true,
    type: 'module',
    scripts: { ...NODE_SCRIPTS, ...(isEdge && EDGE_SCRIPTS) },
    dependencies: { ...versionsOf('hono'), 'hono-webmvc': source ?? `^${version}`, ...versionsOf('zod') },
    devDependencies: {
      '@types/node': NODE_TYPES,
      ...versionsOf('tsx', 'typescript'),
      ...(isEdge && { wrangler: '^4' }),
    },
  };
}

function starterFiles(): [path: string, text: string][] {
  const folder = join(ownFolder(), 'starter');
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => !path.startsWith('resources.gen.') && statSync(join(folder, path)).isFile())
    .map((path) => [path.replaceAll(sep, '/'), readFileSync(join(folder, path), 'utf8')]);
}

function adapt([path, text]: [string, string], { name, isEdge }: Project): [string, string] {
  // npm leaves a .gitignore out of a package.
  if (path === 'gitignore') return ['.gitignore', text];
  if (path === 'wrangler.json') return [path, text.replace('"starter"', `"${name}"`)];
  if (path !== 'README.md') return [path, text];
  const readme = text.replace('# starter', `# ${name}`);
  return [path, isEdge ? readme : readme.replace(EDGE_COMMANDS, '')];
}

/** All the files of a new project, by path: a package.json, and those of this package's folder `starter`. */
export function projectFiles(project: Project): Record<string, string> {
  const files = starterFiles().filter(([path]) => project.isEdge || !EDGE_FILES.includes(path));
  return {
    'package.json': `${JSON.stringify(manifestOf(project), null, 2)}\n`,
    ...Object.fromEntries(files.map((file) => adapt(file, project))),
  };
}
