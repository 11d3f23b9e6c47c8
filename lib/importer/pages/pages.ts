import { compileTemplate } from '../../node/template-compiler.js';
import { isPrivatePath, type Resource } from '../../resource/resources.js';
import type { Assets } from '../assets.js';
import type { Constants } from '../java/constants.js';
import type { JavaSources } from '../java/sources.js';
import type { Project } from '../project.js';
import { accepted, type Place, type Report, Untranslatable } from '../report.js';
import { readXml } from '../xml/parse.js';
import { mark, type Part, statement, templateOf } from './eta.js';
import { Includes, type JspSettings } from './includes.js';
import { JspPage, type Shared } from './jsp-page.js';
import { implicitVariables } from './scriptlets.js';
import type { Site } from './site.js';
import { PageTexts } from './texts.js';
import { ThymeleafPage } from './thymeleaf-page.js';
import { DEFINITIONS, Tiles } from './tiles.js';

interface Sources {
  readonly project: Project;
  readonly report: Report;
  readonly assets: Assets;
  readonly java: JavaSources;
  readonly constants: Constants;
}

const MARKUP_VARIABLE =
  /<[\w-]+:(?:(?:set\b(?![^>]*\bvalue\s*=)|message|import|doBody|invoke)[^>]*?\bvar|attribute\b[^>]*?\bname)\s*=\s*["'](\w+)/g;

/** Lets the framework compile the template, so that none is written that it would refuse. It is not run. */
function compiling(template: string): string {
  accepted(() => compileTemplate({ bytes: () => new TextEncoder().encode(template) } as Resource, 'its translation'));
  return template;
}

/** The application's pages: JSPs, tag files, Tiles definitions and Thymeleaf templates. */
export class Pages implements Site {
  readonly java: JavaSources;
  readonly constants: Constants;
  readonly includes: Includes;
  readonly tiles: Tiles;
  readonly markupNames: ReadonlySet<string>;
  readonly hasEndingTags: boolean;
  startsSession = false;
  /** The targets of the JSPs that only forward. */
  readonly forwards = new Map<string, string>();
  /** The base names of the bundles that pages name. */
  readonly bundles = new Set<string>();
  readonly #sources: Sources;
  readonly #texts: PageTexts;
  readonly #jsps: readonly string[];
  /** The page that each template's name is taken by. */
  readonly #owners = new Map<string, string>();
  readonly #exports = new Map<string, Shared>();
  readonly #marked = new Set<string>();
  readonly #escaping = new Set<string>();

  constructor(sources: Sources, settings: JspSettings) {
    const { assets, project, java } = sources;
    this.#sources = sources;
    this.java = java;
    this.constants = sources.constants;
    this.#texts = new PageTexts(project, sources.report, settings);
    this.#jsps = assets.paths.filter((path) => assets.isJsp(path) || /\.(?:jspf|tagx?)$/i.test(path));
    const textOf = (path: string) => (this.has(path) ? this.#texts.roughly(path) : '');
    this.includes = new Includes(this.#jsps, textOf, settings);
    this.markupNames = new Set(
      this.#jsps.flatMap((path) => [...textOf(path).matchAll(MARKUP_VARIABLE)].map(([, name = '']) => name)),
    );
    this.hasEndingTags = java.find(/\bSKIP_PAGE\b|\bSkipPageException\b/).length > 0;
    const definitions = assets.privatePaths.filter(
      (path) => path.endsWith('.xml') && this.#texts.roughly(path).includes('<tiles-definitions'),
    );
    const pages = {
      paths: this.#jsps,
      templateFor: (path: string) => this.templateFor(path),
      nameOf: (path: string) => `/${assets.templateNameOf(path)}`,
    };
    this.tiles = new Tiles(
      pages,
      definitions.map((path) => readXml(project.webFile(path), 'tiles').root),
    );
  }

  /** Whether any template needs what `PageResolver` gives it. */
  get isUsed(): boolean {
    return this.#owners.size > 0;
  }

  translateAll(): void {
    const { assets } = this.#sources;
    const isIncluded = (path: string) => Number(this.includes.isIncluded(path));
    for (const path of this.#jsps.toSorted((a, b) => isIncluded(a) - isIncluded(b))) this.add(path);
    for (const path of assets.templatePaths) this.add(path);
    for (const [name, { element }] of this.tiles.definitions) {
      this.#attempt(element, () => this.#write(DEFINITIONS + name, () => this.tiles.partsOf(name), element));
    }
  }

  /** Translates a page, unless that is done. */
  add(path: string): void {
    this.#attempt(this.#placeOf(path, 1), () => this.templateFor(path));
  }

  /** Takes the HTML files that a view resolver finds for pages. */
  addFolder(prefix: string, suffix: string, isThymeleaf: boolean): void {
    const { assets } = this.#sources;
    const paths = [...new Set([...assets.paths, ...assets.privatePaths])].filter(
      (path) => path.startsWith(prefix) && path.endsWith(suffix),
    );
    if (isThymeleaf) assets.templatePaths.push(...paths.filter((path) => !assets.templatePaths.includes(path)));
    for (const path of paths) this.add(path);
  }

  /** Counts the pages of each kind that have no mark. */
  count(): void {
    for (const path of new Set(this.#owners.values())) {
      const kind = path.startsWith(DEFINITIONS)
        ? 'Tiles definitions'
        : /\.tagx?$/.test(path)
          ? 'Tag files'
          : this.#jsps.includes(path)
            ? 'JSPs'
            : 'Other templates';
      if (this.#sources.assets.hasTemplate(this.#sources.assets.templateNameOf(path)))
        this.#sources.report.count(kind, !this.#marked.has(path));
    }
  }

  has(path: string): boolean {
    return this.#sources.assets.has(path);
  }

  textOf(path: string): string {
    return this.#texts.exactly(path, this.#jsps.includes(path));
  }

  templateFor(path: string): string {
    if (!this.has(path)) throw new Untranslatable(`${path} is no page of the application`);
    return this.#write(path, () => {
      if (this.#jsps.includes(path)) return this.#jsp(path);
      if (/\.(?:ftlh?|vm|xhtml)$/i.test(path)) throw new Untranslatable('its template language is not read');
      return this.#sources.assets.templatePaths.includes(path)
        ? new ThymeleafPage(this, path).translate()
        : [this.textOf(path)];
    });
  }

  includeStatically(path: string, shared: Shared): string {
    if (!this.has(path)) throw new Untranslatable(`${path} was not found`);
    if (this.includes.includesItself(path)) throw new Untranslatable(`${path} includes itself`);
    const name = this.#write(path, () => this.#jsp(path, shared));
    const exported = this.#exports.get(path);
    for (const [key, value] of exported?.variables ?? []) shared.variables.set(key, value);
    for (const key of exported?.unset ?? []) shared.unset.add(key);
    return name;
  }

  thymeleafPage(name: string, from: string): string {
    const ending = `/${name.replace(/^\/|\.html$/g, '')}.html`;
    const fits = (path: string) => path.endsWith(ending) && from.startsWith(`${path.slice(0, -ending.length)}/`);
    const [path] = [...this.#sources.assets.paths, ...this.#sources.assets.privatePaths]
      .filter(fits)
      .sort((a, b) => a.length - b.length);
    if (!path) throw new Untranslatable(`the template ${name} was not found`);
    return path;
  }

  addPartial(path: string, part: string, translate: () => Part[]): string {
    const { assets } = this.#sources;
    const name = `${assets.templateNameOf(path)}.${part}`;
    if (!this.#owners.has(name)) {
      this.#owners.set(name, path);
      assets.setTemplate(name, compiling(templateOf(translate())));
    }
    return `/${name}`;
  }

  addForward(path: string, target: string): boolean {
    const isHandled =
      !isPrivatePath(path) && !this.includes.isIncluded(path) && !this.#jsps.includes(target.replace(/\?.*/s, ''));
    if (isHandled) this.forwards.set(path, target);
    return isHandled;
  }

  addBundle(basename: string): void {
    this.bundles.add(basename);
  }

  mark(path: string, line: number, subject: string, source: string, closesPage: boolean): Part[] {
    return this.#mark(path, this.#placeOf(path, line), subject, source, closesPage);
  }

  noteEscaped(path: string, line: number): void {
    if (!this.#escaping.has(path))
      this.#sources.report.remark(
        this.#placeOf(path, line),
        'From here on, this page printed values without escaping them. They are escaped now.',
      );
    this.#escaping.add(path);
  }

  noteRaw(path: string, line: number): void {
    this.#sources.report.remark(
      this.#placeOf(path, line),
      'The page asks for a value to be printed as HTML, and it still is. Make sure that no visitor can set it.',
    );
  }

  #mark(path: string, place: Place, subject: string, source: string, closesPage: boolean): Part[] {
    const { report } = this.#sources;
    const text = `${subject}.${closesPage ? ' It may have guarded the page, which answers 501.' : ''}`;
    report.todo(place, text, closesPage ? 'guard' : 'page');
    this.#marked.add(path);
    return [...mark(`${report.where(place)}: ${text}`, source), ...(closesPage ? statement('el.notPorted()') : [])];
  }

  #placeOf(path: string, line: number): Place {
    return { file: this.#sources.project.webFile(path), line };
  }

  #attempt(place: Place, translate: () => unknown): void {
    const write = () => {
      translate();
      return [];
    };
    this.#sources.report.attempt(place, 'This page', write, 'page');
  }

  #jsp(path: string, outer?: Shared): Part[] {
    const shared = { variables: new Map(outer?.variables ?? implicitVariables()), unset: new Set(outer?.unset) };
    const parts = new JspPage(this, path, shared).translate();
    const isOwn = ([name, value]: [string, unknown]) => outer?.variables.get(name) !== value;
    this.#exports.set(path, {
      variables: new Map([...shared.variables].filter(isOwn)),
      unset: new Set([...shared.unset].filter((name) => !outer?.unset.has(name))),
    });
    return parts;
  }

  /** Gives the name by which other templates include it. A page that cannot be read answers 501. */
  #write(path: string, translate: () => Part[] | undefined, place = this.#placeOf(path, 1)): string {
    const { assets } = this.#sources;
    const name = assets.templateNameOf(path);
    const owner = this.#owners.get(name);
    if (owner && owner !== path) throw new Untranslatable(`views/${name}.eta is the template for ${owner} already`);
    if (owner) return `/${name}`;
    this.#owners.set(name, path);
    try {
      const parts = translate();
      if (parts) assets.setTemplate(name, compiling(templateOf(parts)));
    } catch (error) {
      if (!(error instanceof Untranslatable)) throw error;
      const note = this.#mark(path, place, `This page is not translated: ${error.message}. It answers 501`, '', false);
      assets.setTemplate(name, templateOf([...note, ...statement('el.notPorted()')]));
    }
    return `/${name}`;
  }
}
