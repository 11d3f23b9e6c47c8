import { readdirSync, readFileSync } from 'node:fs';

const FRAMEWORK_IMPORT = /^import (type )?\{([^}]*)\} from '\.\.\/\.\.\/.*';\n/gm;

/** The source as an application has it, which imports the framework by the package's name. */
function forApplication(source: string): string {
  const names = [...source.matchAll(FRAMEWORK_IMPORT)].flatMap(([, type = '', list = '']) =>
    list.split(',').map((name) => type + name.trim()),
  );
  const rest = source.replace(FRAMEWORK_IMPORT, '');
  return names.length > 0 ? `import { ${names.join(', ')} } from 'hono-webmvc';\n${rest}` : rest;
}

/** The code that translated templates run on: lib/importer/runtime, which the build puts beside the bundle. */
export function runtimeFiles(): [path: string, text: string][] {
  const folder = new URL('./runtime/', import.meta.url);
  return readdirSync(folder).map((name) => [
    `pages/${name}`,
    forApplication(readFileSync(new URL(name, folder), 'utf8')),
  ]);
}
