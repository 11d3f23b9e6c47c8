import { type Dirent, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, posix, relative, resolve, sep } from 'node:path';
import { isHiddenPath, isPrivatePath } from '../resource/resources.js';
import { ImportError } from './import-error.js';
import { charsetOf, decodeIfValid } from './xml/decode.js';

/** Where a build puts the files of the classpath. */
export const CLASSES = '/WEB-INF/classes/';

function statOf(path: string) {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

function antRegExp(pattern: string): RegExp {
  const wildcards: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };
  return new RegExp(`^${pattern.replace(/\*\*\/|\*\*|[^\w/]/g, (part) => wildcards[part] ?? `\\${part}`)}$`);
}

/** Whether a link leads to a file of its own kind that is in the folder, and no more private than itself. */
function isPeer(link: string, folder: string): boolean {
  const real = realpathSync(link);
  const path = real.slice(folder.length).replaceAll(sep, '/');
  const isOpen = !isHiddenPath(path) && (!isPrivatePath(path) || isPrivatePath(link.replaceAll(sep, '/')));
  return real.startsWith(folder) && isOpen && extname(real) === extname(link);
}

/** Whether the folder came with this tool: its installation, or the output of an earlier import. */
function isOurs(folder: string, prefix: string): boolean {
  if (prefix === '' && isFolder(join(folder, 'hono-webmvc'))) return true;
  const app = join(folder, 'app.ts');
  return isFile(app) && readFileSync(app, 'utf8').includes("from 'hono-webmvc'");
}

export function isOnClasspath(location: string): boolean {
  return /^classpath\*?:/.test(location);
}

/** Where the files of the Java application are: an exploded WAR, a Maven or Gradle project, or an Eclipse one. */
export class Project {
  /** Undefined if the descriptor is not in a WEB-INF folder, since nothing around it can then be taken for public. */
  readonly webRoot: string | undefined;
  readonly webInf: string;
  readonly classpath: readonly string[];
  /** The folder from which the output names files. */
  readonly base: string;
  readonly #out: string;
  readonly #encoding: string | undefined;

  /**
   * @param descriptor where web.xml is, or would be
   * @param encoding that of the sources that are not UTF-8
   */
  constructor(descriptor: string, out: string, encoding?: string) {
    this.webInf = dirname(resolve(descriptor));
    this.webRoot = basename(this.webInf).toUpperCase() === 'WEB-INF' ? dirname(this.webInf) : undefined;
    this.base = this.webRoot ?? this.webInf;
    this.#out = resolve(out);
    if (this.#out === this.webRoot) {
      throw new ImportError('--out is the web root, whose files are public. Choose another folder.');
    }
    if (encoding && decodeIfValid(new Uint8Array(), encoding) === undefined)
      throw new ImportError(`The encoding ${encoding} is not supported.`);
    const nearby = [
      '../resources',
      '../java',
      '../src/java',
      '../src',
      '../config',
      '../src/main/resources',
      '../src/main/java',
    ];
    const roots = this.webRoot ? nearby.map((folder) => join(this.base, folder)) : [];
    this.classpath = [...roots, join(this.webInf, 'classes')].filter(isFolder);
    const pom = ['../../../pom.xml', '../pom.xml'].map((path) => join(this.base, path)).find(isFile);
    this.#encoding =
      encoding ??
      (pom && /<(?:project\.build\.sourceEncoding|encoding)>\s*([\w-]+)\s*</.exec(readFileSync(pom, 'latin1'))?.[1]);
  }

  /** A file that declares no encoding, with lines that end in LF. Unless `isDecoded`, only its ASCII is right. */
  readSource(file: string): { text: string; isDecoded: boolean } {
    const bytes = readFileSync(file);
    const text = decodeIfValid(bytes, charsetOf(bytes)) ?? (this.#encoding && decodeIfValid(bytes, this.#encoding));
    return {
      text: (text ?? decodeIfValid(bytes, 'windows-1252') ?? bytes.toString('latin1')).replace(/\r\n?/g, '\n'),
      isDecoded: text !== undefined,
    };
  }

  /** The file for a path of the web application, such as `/WEB-INF/app.xml`. */
  webFile(path: string): string {
    const normal = posix.normalize(`/${path}`);
    const built =
      normal.startsWith(CLASSES) && this.classpath.map((root) => join(root, normal.slice(CLASSES.length))).find(isFile);
    if (built) return built;
    return normal.startsWith('/WEB-INF/')
      ? join(this.webInf, normal.slice('/WEB-INF/'.length))
      : join(this.base, normal);
  }

  /** The files at one of Spring's resource locations. A URL has none: nothing is ever fetched. */
  locate(location: string, importer?: string): string[] {
    const path = location.replace(/^classpath\*?:/, '').replaceAll('\\', '/');
    if (isOnClasspath(location)) return this.#onClasspath(path, location.startsWith('classpath*'));
    if (/^[a-z][\w+.-]*:/i.test(location)) return [];
    if (!importer) return this.#matching(this.webFile(path));
    const beside = this.#matching(join(dirname(importer), path));
    if (beside.length > 0) return beside;
    const root = this.classpath.find((folder) => importer.startsWith(folder + sep));
    // Spring takes even a path with a leading slash as relative, but projects are seen to rely on either.
    if (root) return this.#onClasspath(join(relative(root, dirname(importer)), path), false);
    return path.startsWith('/') ? this.#matching(this.webFile(path)) : [];
  }

  /** The paths of the files below a folder, in order. Hidden ones, and links that leave the folder, are left out. */
  list(folder: string): string[] {
    if (!isFolder(folder)) return [];
    const inside = realpathSync(folder) + sep;
    const walk = (prefix: string): string[] =>
      readdirSync(join(folder, prefix), { withFileTypes: true }).flatMap((entry: Dirent) => {
        const file = join(folder, prefix, entry.name);
        if ((entry.name.startsWith('.') && entry.name !== '.well-known') || file === this.#out) return [];
        if (entry.isDirectory()) return isOurs(file, prefix) ? [] : walk(`${prefix}${entry.name}/`);
        const isOwn = entry.isFile() || (isFile(file) && isPeer(file, inside));
        return isOwn ? [prefix + entry.name] : [];
      });
    return walk('').sort();
  }

  #onClasspath(path: string, takesAll: boolean): string[] {
    const found = this.classpath.map((root) => this.#matching(join(root, path)));
    if (!takesAll && !/[*?]/.test(path)) return found.flat().slice(0, 1);
    // A build's copy in WEB-INF/classes is the same resource as its source.
    const byName = found.flatMap((files, index) =>
      files.map((file) => [relative(this.classpath[index] ?? '', file), file] as const),
    );
    return byName
      .filter(([name], index) => byName.findIndex(([other]) => other === name) === index)
      .map(([, file]) => file);
  }

  #matching(pattern: string): string[] {
    const wildcard = pattern.search(/[*?]/);
    if (wildcard < 0 || isFile(pattern)) return isFile(pattern) ? [pattern] : [];
    const folder = pattern.slice(0, pattern.lastIndexOf(sep, wildcard));
    const test = antRegExp(pattern.slice(folder.length + 1).replaceAll(sep, '/'));
    return this.list(folder)
      .filter((path) => test.test(path))
      .map((path) => join(folder, path));
  }
}
