import { ownManifest } from '../manifest.js';
import { SOURCE_FILES, WORKER } from './source-files.js';

export interface Project {
  /** Fit for both npm and Workers. */
  readonly name: string;
  readonly isEdge: boolean;
  /** Where npm is to get this package from, if not from the registry. */
  readonly source: string | undefined;
}

const NODE_SCRIPTS = {
  dev: 'tsx watch --env-file=development.env src/server.ts',
  test: 'tsx --test test/*.test.ts',
  typecheck: 'tsc',
  build: 'tsc -p tsconfig.build.json',
  start: 'node dist/server.js',
};

const EDGE_SCRIPTS = {
  typecheck: 'npm run embed && tsc',
  embed: 'webmvc embed',
  'dev:edge': 'wrangler dev',
  deploy: 'wrangler deploy',
};

const TSCONFIG = {
  compilerOptions: {
    strict: true,
    noImplicitOverride: true,
    verbatimModuleSyntax: true,
    target: 'es2022',
    module: 'nodenext',
    types: ['node'],
    skipLibCheck: true,
    noEmit: true,
  },
  include: ['src', 'test'],
};

function json(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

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
    devDependencies: { ...versionsOf('@types/node', 'tsx', 'typescript'), ...(isEdge && { wrangler: '^4' }) },
  };
}

function readmeOf({ name, isEdge }: Project): string {
  const edgeCommands = `npm run dev:edge    # run the Worker on this machine
npm run deploy      # publish the Worker
`;
  return `# ${name}

An application on hono-webmvc. Start reading at \`src/initializer.ts\`.

\`\`\`sh
npm install
npm run dev         # serve at http://127.0.0.1:8080, and reload on each change
npm test
npm run typecheck
npm run build       # compile to dist/
npm start           # serve what was built; in production, set NODE_ENV=production, HOST and PORT
${isEdge ? edgeCommands : ''}npx webmvc routes src/app.ts
\`\`\`
`;
}

function edgeFiles({ name }: Project): Record<string, string> {
  const wrangler = {
    $schema: 'node_modules/wrangler/config-schema.json',
    name,
    main: 'src/worker.ts',
    compatibility_date: '2026-01-01',
    build: { command: 'npm run embed', watch_dir: ['src', 'views', 'public'] },
  };
  return { 'src/worker.ts': WORKER, 'wrangler.json': json(wrangler) };
}

/** All the files of a new project, by path. */
export function projectFiles(project: Project): Record<string, string> {
  const { isEdge } = project;
  const ignored = ['node_modules/', 'dist/', ...(isEdge ? ['resources.gen.*', '.wrangler/', '.dev.vars'] : [])];
  return {
    'package.json': json(manifestOf(project)),
    'tsconfig.json': json(TSCONFIG),
    'tsconfig.build.json': json({
      extends: './tsconfig.json',
      compilerOptions: { noEmit: false, rootDir: 'src', outDir: 'dist' },
      include: ['src'],
      exclude: isEdge ? ['src/worker.ts'] : undefined,
    }),
    'development.env':
      '# Settings for "npm run dev". This one shows the stack of an error in the browser.\nNODE_ENV=development\n',
    '.gitignore': `${ignored.join('\n')}\n`,
    'README.md': readmeOf(project),
    ...SOURCE_FILES,
    ...(isEdge && edgeFiles(project)),
  };
}
