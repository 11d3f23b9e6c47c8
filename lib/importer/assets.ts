import { join, posix } from 'node:path';
import { isHiddenPath, isPrivatePath, isSafePath } from '../resource/resources.js';
import { escapeHtml } from '../support/html.js';
import { printable } from './output/code.js';
import type { Content } from './output/write.js';
import { isFile, isFolder, isOnClasspath, type Project } from './project.js';
import { type Place, type Report, Untranslatable } from './report.js';

/** What a container runs or keeps to itself. Served as a file, it would show its source. */
const SERVER_SIDE = /\.(?:jsp[xf]?|jsf|tagx?|tld|java|class)$/i;

const VIEWS = '/WEB-INF/views/';

function checkedPath(path: string): string {
  const isPortable = !/[\p{Cc}:*?"<>|]/u.test(path) && path.split('/').every((name) => Buffer.byteLength(name) < 250);
  if (isPortable && isSafePath(path) && !isHiddenPath(path)) return path;
  throw new Untranslatable(`"${path}" cannot be the name of a file`);
}

/** The output's templates and static files. Paths of the web application start with a slash. */
export class Assets {
  readonly files = new Map<string, Content>();
  /** Every file of the web application. */
  readonly paths: readonly string[];
  /** Tells the files that `<jsp-property-group>` makes JSPs, whatever their extension. */
  readonly #isDeclaredJsp: (path: string) => boolean;
  readonly #project: Project;
  readonly #report: Report;
  readonly #hasViewsFolder: boolean;

  constructor(project: Project, report: Report, isDeclaredJsp: (path: string) => boolean) {
    this.#project = project;
    this.#report = report;
    this.#isDeclaredJsp = isDeclaredJsp;
    const paths = project.webRoot ? project.list(project.webRoot) : [];
    this.paths = paths.filter((path) => !/^WEB-INF\/(?:classes|lib)\//.test(path)).map((path) => `/${path}`);
    this.#hasViewsFolder = this.paths.some((path) => path.startsWith(VIEWS));
  }

  isJsp(path: string): boolean {
    return /\.jspx?$/i.test(path) || this.#isDeclaredJsp(path);
  }

  /** Where the templates go for a folder or a page of the web application, within `views/`. */
  viewPathOf(path: string): string {
    const normal = posix.normalize(`/${path}`);
    if (normal.startsWith(VIEWS)) return normal.slice(VIEWS.length);
    if (!normal.startsWith('/WEB-INF/')) return `webroot${normal}`;
    return normal.replace('/WEB-INF/', this.#hasViewsFolder ? 'web-inf/' : '');
  }

  hasTemplate(path: string): boolean {
    return this.files.has(`views/${path}.eta`);
  }

  /** Writes a placeholder for a page, at a path within `views/`, unless there is one. */
  addTemplate(path: string, place: Place, subject: string): void {
    if (this.hasTemplate(path)) return;
    const file = checkedPath(`views/${path}.eta`);
    const text = `${subject} is not translated; ${file} is its placeholder.`;
    this.#report.todo(place, text);
    const mark = escapeHtml(printable(`${this.#report.where(place)}: ${text}`))
      .replaceAll('*/', '*&#47;')
      .replaceAll('`', '&#96;');
    this.files.set(
      file,
      `<% /* TODO ${mark} */ %>\n<!doctype html>\n<title>Not ported yet</title>\n<p>This page has not been ported yet.</p>\n`,
    );
  }

  /** Gives the name of the placeholder view for a JSP. */
  addJsp(path: string, mention: Place): string {
    const name = this.viewPathOf(path).replace(/\.jsp$/, '');
    const place = this.paths.includes(path) ? { file: this.#project.webFile(path), line: 1 } : mention;
    this.addTemplate(name, place, `The JSP ${path}`);
    return name;
  }

  /** Copies a static file of the web application into `public/`. False if there is none at the path. */
  publishFile(path: string): boolean {
    const isStatic = this.paths.includes(path) && this.#isStatic(path);
    if (isStatic) this.#copy(`public${path}`, this.#project.webFile(path));
    return isStatic;
  }

  /** Copies the static files below a folder of the web application into `public/`, and tells how many there are. */
  publishFolder(folder: string): number {
    const paths = this.paths.filter((path) => path.startsWith(folder) && !isPrivatePath(path.slice(folder.length)));
    const statics = paths.filter((path) => this.#isStatic(path));
    for (const path of statics) this.#copy(`public${path}`, this.#project.webFile(path));
    return statics.length;
  }

  /** Copies the files at a location of `<mvc:resources>`, and gives the folder of the output that is to serve them. */
  publishLocation(location: string): { folder: string; isEmpty: boolean } {
    const written = location.replace(/^classpath\*?:/, '');
    if (/^[a-z][\w+.-]*:/i.test(written)) throw new Untranslatable('it is outside the application');
    // As in Spring, a last segment that is not a folder counts for nothing.
    const namesFile =
      /\*[^/]*$/.test(written) || isFile(this.#project.webFile(written)) || /\.(?:ico|txt|html|png|xml)$/.test(written);
    const path = posix.normalize(`/${namesFile ? posix.dirname(written) : written}/`);
    if (!isOnClasspath(location)) {
      return { folder: checkedPath(`public${path.slice(0, -1)}`), isEmpty: this.publishFolder(path) === 0 };
    }
    const folder = checkedPath(`resources${path.slice(0, -1)}`);
    const sources = this.#project.classpath
      .map((root) => join(root, path))
      .filter(isFolder)
      .reverse();
    for (const source of sources) {
      for (const name of this.#project.list(source))
        if (!SERVER_SIDE.test(name)) this.#copy(`${folder}/${name}`, join(source, name));
    }
    return { folder, isEmpty: sources.length === 0 };
  }

  #isStatic(path: string): boolean {
    return !SERVER_SIDE.test(path) && !this.isJsp(path);
  }

  #copy(path: string, source: string): void {
    this.files.set(path, { copyOf: source });
  }
}
