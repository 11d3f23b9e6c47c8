import { createRequire } from 'node:module';
import { extname, isAbsolute, join } from 'node:path';
import type * as Esbuild from 'esbuild';

const LOADERS: Readonly<Record<string, Esbuild.Loader>> = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.tsx': 'tsx',
  '.js': 'js',
  '.mjs': 'js',
  '.jsx': 'jsx',
};

/** Spares most files the compiler. A tag in a comment may match too, which costs only time. */
const MAY_HAVE_DECORATOR = /(?<!^\s*\/?\*+ |['"\w])@[\p{ID_Start}$_(]/mu;

/** Vite 8 has no esbuild of its own, but tsx has, and so a project from `webmvc new` needs to install nothing. */
function esbuildFor(root: string): typeof Esbuild {
  const inProject = createRequire(join(root, 'package.json'));
  const ways = [
    () => inProject('esbuild'),
    ...['tsx', 'vite'].map((name) => () => createRequire(inProject.resolve(name))('esbuild')),
  ];
  for (const load of ways) {
    try {
      return load();
    } catch {
      // Not installed there.
    }
  }
  throw new Error('webmvc() needs esbuild to compile decorators. Run "npm install --save-dev esbuild".');
}

function pragmasOf(code: string): string {
  const pragmas = code.match(/@jsx(?:ImportSource|Runtime|Frag)? +[^\s*]+/g) ?? [];
  return pragmas.map((pragma) => `/** ${pragma} */`).join('\n');
}

/** Through `build`, which unlike `transform` follows the file's own tsconfig.json. */
async function compile(esbuild: typeof Esbuild, file: string, contents: string, loader: Esbuild.Loader) {
  const { outputFiles } = await esbuild.build({
    entryPoints: [file],
    // Nothing is written. The name makes the map's paths relative to the file's folder.
    outfile: `${file}.js`,
    write: false,
    sourcemap: 'external',
    supported: { decorators: false },
    keepNames: true,
    // JSX is left to Vite, which needs the comments that choose its library.
    jsx: 'preserve',
    banner: { js: loader.endsWith('x') ? pragmasOf(contents) : '' },
    logLevel: 'silent',
    plugins: [{ name: 'given', setup: (build) => build.onLoad({ filter: /./ }, () => ({ contents, loader })) }],
  });
  const textOf = (ending: string) => outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? '';
  return { code: textOf('.js'), map: textOf('.map') };
}

export function compileDecorators() {
  let root = '';
  let esbuild: typeof Esbuild | undefined;
  return {
    name: 'hono-webmvc:decorators',
    enforce: 'pre',
    configResolved(config: { readonly root: string }): void {
      root = config.root;
    },
    transform(code: string, id: string) {
      const [file = '', query] = id.split('?');
      const loader = LOADERS[extname(file)];
      const isSource = isAbsolute(file) && !file.includes('/node_modules/') && !new URLSearchParams(query).has('raw');
      if (!loader || !isSource || !MAY_HAVE_DECORATOR.test(code)) return undefined;
      esbuild ??= esbuildFor(root);
      return compile(esbuild, file, code, loader);
    },
  };
}
