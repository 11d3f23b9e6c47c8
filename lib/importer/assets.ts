import { join, posix } from 'node:path';
import { isHiddenPath, isPrivatePath, isSafePath } from '../resource/resources.js';
import { escapeHtml } from '../support/html.js';
import { printable } from './output/code.js';
import type { Content } from './output/write.js';
import { CLASSES, isFile, isFolder, isOnClasspath, type Project } from './project.js';
import { type Place, type Report, Untranslatable } from './report.js';
import { templateFolder, templateName } from './runtime/names.js';

/** What a container runs or keeps to itself. Served as a file, it would show its source. */
const SERVER_SIDE = /\.(?:jsp[xf]?|jsf|tagx?|tld|java|class|ftlh?|vm)$/i;

const THYMELEAF = /\s(?:th:|data-th-)[a-z-]+\s*=|xmlns:th\s*=|<th:block/;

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
  /** Those below WEB-INF, with the files of the classpath where a build would put them. */
  readonly privatePaths: readonly string[];
  /** The templates of Thymeleaf, FreeMarker, Velocity and Facelets. */
  readonly templatePaths: string[];
  /** The folder within `views/` for the pages below WEB-INF, which must not meet those of WEB-INF/views. */
  readonly webInf: string;
  /** Tells the files that `<jsp-property-group>` makes JSPs, whatever their extension. */
  readonly #isDeclaredJsp: (path: string) => boolean;
  readonly #project: Project;
  readonly #report: Report;
  readonly #all: ReadonlySet<string>;

  constructor(project: Project, report: Report, isDeclaredJsp: (path: string) => boolean) {
    this.#project = project;
    this.#report = report;
    this.#isDeclaredJsp = isDeclaredJsp;
    const paths = project.webRoot ? project.list(project.webRoot) : [];
    this.paths = paths.filter((path) => !/^WEB-INF\/(?:classes|lib)\//.test(path)).map((path) => `/${path}`);
    const built = project.classpath.flatMap((root) => project.list(root).map((path) => CLASSES + path));
    const resources = built.filter((path) => !/\.(?:java|class)$|^\/WEB-INF\/classes\/(?:main|test)\//.test(path));
    this.privatePaths = [...new Set([...this.paths.filter((path) => isPrivatePath(path)), ...resources])];
    this.#all = new Set([...this.paths, ...resources]);
    this.templatePaths = [...this.#all].filter((path) => this.#isTemplate(path));
    this.webInf = this.paths.some((path) => path.startsWith('/WEB-INF/views/')) ? 'web-inf/' : '';
  }

  isJsp(path: string): boolean {
    return /\.jspx?$/i.test(path) || this.#isDeclaredJsp(path);
  }

  /** Whether the file is in the web root, or at a path below /WEB-INF/classes/, on the classpath. */
  has(path: string): boolean {
    return this.#all.has(path);
  }

  /** Where the templates go for a folder of the web application, within `views/`. */
  templateFolderOf(path: string): string {
    return templateFolder(path, this.webInf);
  }

  templateNameOf(path: string): string {
    return templateName(path, this.webInf);
  }

  setTemplate(name: string, text: string): void {
    this.files.set(checkedPath(`views/${name}.eta`), text);
  }

  hasTemplate(path: string): boolean {
    return this.files.has(`views/${path}.eta`);
  }

  /** Writes a placeholder for a page, at a path within `views/`, unless there is one. */
  addTemplate(path: string, place: Place, subject: string): void {
    if (this.hasTemplate(path)) return;
    const file = checkedPath(`views/${path}.eta`);
    const text = `${subject} is not translated; ${file} is its placeholder.`;
    this.#report.todo(place, text, 'page');
    const mark = escapeHtml(printable(`${this.#report.where(place)}: ${text}`))
      .replaceAll('*/', '*&#47;')
      .replaceAll('`', '&#96;');
    this.files.set(
      file,
      `<% /* TODO ${mark} */ %>\n<!doctype html>\n<title>Not ported yet</title>\n<p>This page has not been ported yet.</p>\n`,
    );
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
        if (this.#isStatic(posix.join(CLASSES, path, name))) this.#copy(`${folder}/${name}`, join(source, name));
    }
    return { folder, isEmpty: sources.length === 0 };
  }

  #isStatic(path: string): boolean {
    return (
      !SERVER_SIDE.test(path) && !(this.isJsp(path) && !path.startsWith(CLASSES)) && !this.templatePaths.includes(path)
    );
  }

  #isTemplate(path: string): boolean {
    if (/\.(?:ftlh?|vm)$|^\/WEB-INF\/.*\.xhtml$/i.test(path)) return true;
    return (
      /\.html$/i.test(path) &&
      !this.isJsp(path) &&
      THYMELEAF.test(this.#project.readSource(this.#project.webFile(path)).text)
    );
  }

  #copy(path: string, source: string): void {
    this.files.set(path, { copyOf: source });
  }
}
