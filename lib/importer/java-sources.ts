import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Project } from './project.js';
import type { Place } from './report.js';
import { lineAt } from './xml/decode.js';

export interface JavaMatch extends Place {
  readonly className: string;
  readonly text: string;
}

interface Source {
  readonly file: string;
  readonly className: string;
  readonly code: string;
}

/** Without comments, strings and imports, but with all its lines. */
function codeOf(file: string): string {
  return readFileSync(file, 'latin1').replace(
    /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\/\/.*|\/\*[\s\S]*?\*\/|^import\b.*/gm,
    (text) => text.replace(/[^\n]+/g, ''),
  );
}

/** The project's Java and Kotlin sources. They are only searched for words, to find what no descriptor mentions. */
export class JavaSources {
  readonly #sources = new Map<string, Source>();

  constructor(project: Project) {
    for (const root of [...project.classpath, ...(project.webRoot ? [join(project.webRoot, '../kotlin')] : [])]) {
      for (const path of project
        .list(root)
        .filter((name) => /\.(?:java|kt)$/.test(name) && !name.startsWith('test/'))) {
        const file = join(root, path);
        const code = codeOf(file);
        const packageName = /\bpackage\s+([\w.]+)/.exec(code)?.[1];
        const name = path.replace(/^.*\/|\.\w+$/g, '');
        this.#sources.set(file, { file, code, className: packageName ? `${packageName}.${name}` : name });
      }
    }
  }

  /** The first match in each file. A wildcard in the package's name stands for the whole rest of it. */
  find(pattern: RegExp, packageName = '*'): JavaMatch[] {
    const prefix = `${packageName}.`.replace(/[*?].*/s, '');
    return [...this.#sources.values()].flatMap(({ file, className, code }) => {
      const match = className.startsWith(prefix) ? pattern.exec(code) : null;
      return match ? [{ file, line: lineAt(code, match.index), className, text: match[0] }] : [];
    });
  }
}
