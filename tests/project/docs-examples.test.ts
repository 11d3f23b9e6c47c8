// Each ts block of the README and docs/ is a module. One that starts with `// name.ts` is compiled as that file, as it
// stands. Any other may use, without importing them, `z`, the package's exports, and what earlier blocks of its page
// declare. A comment `<!-- ts … -->` is a block that readers do not see.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { folderWith, PROJECT } from '../support/files.js';

const read = (path: string) => readFileSync(join(PROJECT, path), 'utf8');
const listed = (text: string, pattern: RegExp) =>
  [...text.matchAll(pattern)].flatMap(([, names]) =>
    names.split(',').flatMap((name) => /(\w+)\s*$/.exec(name)?.[1] ?? []),
  );

const EXPORTS = listed(read('initializers/index.ts'), /export (?:type )?\{([^}]*)\}/g);
const DECLARATION =
  /^(?:export )?(?:declare )?(?:abstract |async )?(?:class|const|let|function|interface|type) (\w+)/gm;

function modulesOf(page: string) {
  const folder = page.replace(/\W/g, '-');
  const origins = new Map(EXPORTS.map((name) => [name, 'hono-webmvc']));
  const blocks = [...read(page).matchAll(/^```ts\n(.*?)^```|^<!-- ts\s(.*?)-->/gms)].map(
    (match) => match[1] ?? match[2],
  );
  return blocks.map((code, index) => {
    const file = /^\/\/ (\S+\.ts)\b/.exec(code)?.[1];
    if (file) return [`${folder}/${file}`, code];
    const declared = listed(code, DECLARATION);
    const own = [...declared, ...listed(code, /^import (?:type )?\{([^}]*)\}/gm)];
    const imports = [...origins]
      .filter(([name]) => !own.includes(name) && new RegExp(`\\b${name}\\b`).test(code))
      .map(([name, origin]) => `import { ${name} } from '${origin}';`);
    if (!code.includes('* as z ')) imports.push(`import * as z from 'zod';`);
    for (const name of declared) origins.set(name, `./block-${index + 1}.js`);
    const unexported = [...new Set(declared)].filter(
      (name) => !new RegExp(`^export [a-z ]+ ${name}\\b`, 'm').test(code),
    );
    return [`${folder}/block-${index + 1}.ts`, `${imports.join('')}${code}\nexport { ${unexported.join(', ')} };`];
  });
}

test('the examples of the README and the manual compile under strict tsc', () => {
  const pages = ['README.md', ...readdirSync(join(PROJECT, 'docs')).map((name) => `docs/${name}`)];
  const modules = pages
    // tests/integration compiles the tutorial, step by step.
    .filter((page) => page.endsWith('.md') && page !== 'docs/tutorial.md')
    .flatMap(modulesOf)
    // tests/better-auth has that package, and compiles its example.
    .filter(([, code]) => !code.includes("from 'better-auth'"));
  assert.ok(modules.length > 0);
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    noEmit: true,
    skipLibCheck: true,
    target: 'es2022',
    module: 'nodenext',
    types: ['node'],
    paths: {
      'hono-webmvc': [join(PROJECT, 'dist/types/initializers/index.d.ts')],
      'hono-webmvc/*': [join(PROJECT, 'dist/types/lib/*/index.d.ts')],
    },
  };
  const cwd = folderWith({
    ...Object.fromEntries(modules),
    'package.json': '{"type":"module"}',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  });
  symlinkSync(join(PROJECT, 'node_modules'), join(cwd, 'node_modules'));
  const tsc = spawnSync(process.execPath, [join(PROJECT, 'node_modules/typescript/bin/tsc')], {
    cwd,
    encoding: 'utf8',
  });
  assert.is(tsc.stdout + tsc.stderr, '');
  assert.is(tsc.status, 0);
});

test.run();
