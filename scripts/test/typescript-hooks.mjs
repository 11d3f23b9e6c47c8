// Module hooks that let Node import TypeScript. They do far less than tsx, and so cost far less in each process.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const TYPESCRIPT = /\.(?:m?ts|tsx)$/;
const COMPILER_OPTIONS = { verbatimModuleSyntax: true, jsx: 'react-jsx', jsxImportSource: 'hono/jsx' };

/** TypeScript names a module by the file that it would become. */
export function resolve(specifier, context, next) {
  if (!/^(?:\.|\/|file:).*\.js$/.test(specifier) || context.parentURL?.includes('/node_modules/'))
    return next(specifier);
  const { href } = new URL(specifier, context.parentURL);
  const source = ['.ts', '.tsx'].map((end) => href.replace(/\.js$/, end)).find((url) => existsSync(new URL(url)));
  return next(source ?? specifier);
}

export async function load(url, _context, next) {
  if (!url.startsWith('file:') || !TYPESCRIPT.test(new URL(url).pathname)) return next(url);
  const { transform } = await import('esbuild');
  const path = fileURLToPath(url);
  const { code } = await transform(readFileSync(path, 'utf8'), {
    loader: path.endsWith('x') ? 'tsx' : 'ts',
    target: 'es2022',
    keepNames: true,
    sourcemap: 'inline',
    sourcesContent: false,
    sourcefile: path,
    tsconfigRaw: { compilerOptions: COMPILER_OPTIONS },
  });
  return { format: 'module', source: code, shortCircuit: true };
}
