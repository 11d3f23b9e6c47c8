// TypeScript 7 has no API for programs to call, so the project's compiler is run as a command, whatever its version.

import { execFile } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, parse, resolve } from 'node:path';
import process from 'node:process';
import type { Diagnostic } from './checked-module.js';
import { withScratchFolder } from './scratch-folder.js';

const MODULE = 'webmvc-templates.mjs';
const PACKAGES = 'packages.d.mts';
const DECLARATION = /declare\s+(?:module|global)/;
const IMPORT = /\b(?:from|import)\s*['"]([^'"\\\s]+)['"]/g;

/** What may add to `Views` and `ViewGlobals`. */
interface Declarations {
  readonly files: readonly string[];
  /** Those that it imports and that build on this one, since they may add globals, as `hono-webmvc/security` does. */
  readonly packages: readonly string[];
}

/** For a project without a tsconfig.json. */
const DEFAULTS = { strict: true, target: 'es2022', module: 'nodenext' };

/** Nothing is written, and a template is not held to the project's rules of style. */
const OVERRIDES = {
  noEmit: true,
  noCheck: false,
  allowJs: true,
  skipLibCheck: true,
  composite: false,
  incremental: false,
  tsBuildInfoFile: null,
  outDir: null,
  declaration: false,
  declarationDir: null,
  declarationMap: false,
  emitDeclarationOnly: false,
  isolatedDeclarations: false,
  noUnusedLocals: false,
  noUnusedParameters: false,
  noPropertyAccessFromIndexSignature: false,
  useUnknownInCatchVariables: false,
  allowUnreachableCode: true,
};

/** What an import and its file have in common. */
function stemOf(path: string): string {
  return path.replace(/(?:[\\/]index)?(?:\.d)?\.[cm]?[jt]sx?$/, '');
}

function buildsOnUs(specifier: string, from: string): boolean {
  const name = /^(?:@[^/]+\/)?[\w-][\w.-]*(?=\/|$)/.exec(specifier)?.[0];
  if (!name || name === 'hono-webmvc') return name !== undefined;
  const manifests = (createRequire(from).resolve.paths(name) ?? []).map((folder) => join(folder, name, 'package.json'));
  const manifest = manifests.find((path) => existsSync(path));
  return manifest !== undefined && readFileSync(manifest, 'utf8').includes('"hono-webmvc"');
}

function nearestConfig(folder: string): string | undefined {
  const config = join(folder, 'tsconfig.json');
  if (existsSync(config)) return config;
  return dirname(folder) === folder ? undefined : nearestConfig(dirname(folder));
}

function withShortTypes(message: string): string {
  return message.replace(/(type '[^']{60})[^']{20,}'/gi, "$1…'");
}

function diagnosticsIn(output: string): Diagnostic[] {
  const pattern = new RegExp(`${MODULE}\\((\\d+),\\d+\\): error TS(\\d+): (.*(?:\\r?\\n +.*)*)`, 'g');
  return [...output.matchAll(pattern)].map(([, line, code, text = '']) => {
    // Of a chain of reasons, the last is the one that names the cause.
    const [first = '', ...reasons] = text.split(/\r?\n +/);
    const told = first.startsWith('Argument of type') && reasons.length > 0 ? [] : [first];
    return {
      line: Number(line),
      code: Number(code),
      message: withShortTypes([...told, ...reasons.slice(-1)].join(' ')),
    };
  });
}

/** The `tsc` that a project has installed, with that project's settings. */
export class ProjectCompiler {
  readonly #tsc: string;
  readonly #app: string;
  readonly #config: string | undefined;
  readonly #declarations: Promise<Declarations>;

  private constructor(tsc: string, app: string, config: string | undefined) {
    this.#tsc = tsc;
    this.#app = app;
    this.#config = config;
    this.#declarations = this.#findDeclarations();
  }

  /** Undefined if the module's project has no TypeScript. */
  static forApp(appModule: string, config: string | undefined): ProjectCompiler | undefined {
    const app = resolve(appModule);
    try {
      const tsc = join(dirname(createRequire(app).resolve('typescript/package.json')), 'bin/tsc');
      return new ProjectCompiler(tsc, app, config ? resolve(config) : nearestConfig(dirname(app)));
    } catch {
      return undefined;
    }
  }

  /** Checks a module as if it were the project's. `output` is all that the compiler said, of other files too. */
  async check(code: string, signal: AbortSignal): Promise<{ diagnostics: Diagnostic[]; output: string }> {
    const { files, packages } = await this.#declarations;
    // Within the project, where its packages resolve.
    return withScratchFolder(join(dirname(this.#config ?? this.#app), '.webmvc-check-'), async (folder) => {
      const compilerOptions = { ...(this.#config ? {} : DEFAULTS), ...OVERRIDES, rootDir: parse(folder).root };
      const config = { extends: this.#config, compilerOptions, files: [...files, PACKAGES, MODULE], include: [] };
      writeFileSync(join(folder, MODULE), code);
      writeFileSync(join(folder, PACKAGES), packages.map((name) => `import '${name}';\n`).join(''));
      writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
      const { stdout, stderr } = await this.#run(['--project', folder, '--pretty', 'false'], signal);
      const output = stdout + stderr;
      return { diagnostics: diagnosticsIn(output), output };
    });
  }

  /** Checking all of the project again would take as long as its own `tsc`, and only what declares views matters. */
  async #findDeclarations(): Promise<Declarations> {
    const config = this.#config;
    const shown = config ? (await this.#run(['--project', config, '--showConfig'])).stdout : '';
    const { files = [] }: { files?: string[] } = shown.startsWith('{') ? JSON.parse(shown) : {};
    const paths = files.map((file) => resolve(dirname(config as string), file)).filter(existsSync);
    const texts = new Map(paths.map((path) => [path, readFileSync(path, 'utf8')]));
    const declaring = paths.filter((path) => /\.d\.[cm]?ts$/.test(path) || DECLARATION.test(texts.get(path) as string));
    const imports = [...texts].flatMap(([path, text]) =>
      [...text.matchAll(IMPORT)].map(([, name = '']) => ({ path, name })),
    );
    const stems = new Set(paths.map(stemOf));
    // A file that is imported, but that the configuration does not list, may declare views too.
    const isListed = ({ path, name }: (typeof imports)[number]) =>
      !name.startsWith('.') || stems.has(stemOf(resolve(dirname(path), name)));
    const importers = imports.filter((found) => !isListed(found)).map(({ path }) => path);
    return {
      files: [...new Set([...declaring, ...importers, ...(texts.has(this.#app) ? [] : [this.#app])])],
      packages: [...new Set(imports.map(({ name }) => name))].filter((name) => buildsOnUs(name, this.#app)),
    };
  }

  #run(args: readonly string[], signal?: AbortSignal): Promise<{ stdout: string; stderr: string }> {
    return new Promise((done) => {
      execFile(process.execPath, [this.#tsc, ...args], { maxBuffer: 2 ** 28, signal }, (error, stdout, stderr) =>
        done({ stdout, stderr: stdout + stderr ? stderr : (error?.message ?? '') }),
      );
    });
  }
}
