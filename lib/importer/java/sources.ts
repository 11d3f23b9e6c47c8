import { join } from 'node:path';
import type { Project } from '../project.js';
import type { Place } from '../report.js';
import { lineAt } from '../xml/decode.js';
import { type JavaClass, type Method, readClasses } from './classes.js';
import type { ParseJava } from './syntax.js';

export interface JavaMatch extends Place {
  readonly className: string;
  readonly text: string;
}

interface Source {
  readonly className: string;
  readonly code: string;
}

/** The text without comments, strings and imports, but with all its lines. */
export function codeOf(text: string): string {
  return text.replace(/"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\/\/.*|\/\*[\s\S]*?\*\/|^import\b.*/gm, (part) =>
    part.replace(/[^\n]+/g, ''),
  );
}

/** Whether the class is in the package or below it. The package's name may have Ant's wildcards. */
export function isInPackage(className: string, packageName: string): boolean {
  const wildcards: Record<string, string> = { '.**': '(?:\\..+)?', '**': '.+', '*': '[^.]*', '?': '[^.]' };
  const source = packageName.replace(/\.$/, '').replace(/\.?\*\*|[^\w]/g, (part) => wildcards[part] ?? `\\${part}`);
  return packageName === '' || new RegExp(`^${source}\\.`).test(className);
}

/** The project's sources. Java is parsed. Kotlin is only searched for words, to find guards. */
export class JavaSources {
  readonly parse: ParseJava;
  /** The first in each file. */
  readonly syntaxErrors: Place[] = [];
  readonly #classes = new Map<string, JavaClass>();
  readonly #sources = new Map<string, Source>();

  constructor(project: Project, parse: ParseJava) {
    this.parse = parse;
    for (const root of [...project.classpath, ...(project.webRoot ? [join(project.webRoot, '../kotlin')] : [])]) {
      for (const path of project
        .list(root)
        .filter((name) => /\.(?:java|kt)$/.test(name) && !name.startsWith('test/'))) {
        if (!this.#sources.has(join(root, path))) this.#read(project, join(root, path));
      }
    }
  }

  get classes(): JavaClass[] {
    return [...this.#classes.values()];
  }

  /** By its qualified name, in which `$` may stand before a nested class. */
  named(name: string): JavaClass | undefined {
    return this.#classes.get(name.replaceAll('$', '.'));
  }

  /** The class of the project that a name means in the code of `from`. */
  resolve(written: string, from: JavaClass): JavaClass | undefined {
    const { imports, packageName } = from.source;
    const [first = ''] = written.split('.');
    const imported = imports.find((name) => name.endsWith(`.${first}`));
    const around = (type: JavaClass | undefined): string[] => (type ? [type.qualifiedName, ...around(type.outer)] : []);
    const wildcards = imports.filter((name) => name.endsWith('.*')).map((name) => name.slice(0, -2));
    const homes = imported ? [imported.slice(0, -first.length - 1)] : [packageName, ...wildcards];
    const names = [...around(from), ...homes].map((home) => (home ? `${home}.${written}` : written));
    return [...names, written].map((name) => this.named(name)).find(Boolean);
  }

  /** The qualified name that a name has in the code of `from`, as far as its imports tell. */
  qualify(written: string, from: JavaClass): string {
    const imported = from.source.imports.find((name) => name.endsWith(`.${written}`));
    return this.resolve(written, from)?.qualifiedName ?? imported ?? written;
  }

  /** The class, and then those of its supertypes that the project has. */
  lineage(type: JavaClass): JavaClass[] {
    const found = new Set([type]);
    for (const each of found) {
      for (const { written } of each.supertypes) found.add(this.resolve(written, each) ?? type);
    }
    return [...found];
  }

  /** The simple names of its supertypes that the project does not have. */
  foreignSupertypes(type: JavaClass): string[] {
    return this.lineage(type).flatMap((each) =>
      each.supertypes.filter(({ written }) => !this.resolve(written, each)).map(({ name }) => name),
    );
  }

  /** With those that it inherits. A method that overrides another has the annotations of both. */
  methodsOf(type: JavaClass): Method[] {
    const methods = new Map<string, Method>();
    for (const method of this.lineage(type).flatMap((each) => each.methods)) {
      const key = `${method.name}(${method.parameters.map((parameter) => parameter.type.name)})`;
      const own = methods.get(key);
      methods.set(key, own ? withInherited(own, method) : method);
    }
    return [...methods.values()];
  }

  /** The first match in each file of a package. */
  find(pattern: RegExp, packageName = ''): JavaMatch[] {
    return [...this.#sources].flatMap(([file, { className, code }]) => {
      const match = isInPackage(className, packageName) ? pattern.exec(code) : null;
      return match ? [{ file, line: lineAt(code, match.index), className, text: match[0] }] : [];
    });
  }

  #read(project: Project, file: string): void {
    const { text, isDecoded } = project.readSource(file);
    const code = codeOf(text);
    const packageName = /\bpackage\s+([\w.]+)/.exec(code)?.[1];
    const name = file.replace(/^.*[\\/]|\.\w+$/g, '');
    this.#sources.set(file, { code, className: packageName ? `${packageName}.${name}` : name });
    if (!file.endsWith('.java')) return;
    const root = this.parse(text);
    if (root.hasError)
      this.syntaxErrors.push({ file, line: (root.descendantsOfType('ERROR')[0]?.startPosition.row ?? 0) + 1 });
    for (const type of readClasses(root, file, isDecoded)) {
      if (!this.#classes.has(type.qualifiedName)) this.#classes.set(type.qualifiedName, type);
    }
  }
}

function withInherited(own: Method, inherited: Method): Method {
  const parameters = own.parameters.map((parameter, index) => ({
    ...parameter,
    annotations: [...parameter.annotations, ...(inherited.parameters[index]?.annotations ?? [])],
  }));
  return { ...own, parameters, annotations: [...own.annotations, ...inherited.annotations] };
}
