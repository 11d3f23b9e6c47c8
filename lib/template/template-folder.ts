import { BoundedMap } from '../support/bounded-map.js';
import type { Template, TemplatePlace } from './template.js';

/** Where templates come from: the disk, or an embedded module. */
export interface TemplateSource {
  template(location: string, path: string): Template | undefined;
  /** The line of the innermost template in a stack trace. Embedded templates have no lines. */
  placeIn?(stack: string | undefined): TemplatePlace | undefined;
  /** Whether edits to templates, messages and themes are to show at once. */
  readonly isLive: boolean;
}

export interface TemplateFile {
  /** Within the folder, as other templates name it. */
  readonly path: string;
  /** From the application's root. It is a theme's, if one stands in for the path. */
  readonly file: string;
  readonly run: Template;
}

/** Names may be a client's text, and many spellings can lead to one file. */
const MAX_REMEMBERED = 256 * 1024;

/** Resolves `.` and `..`. What would leave the folder keeps its `..`, which no lookup accepts. */
function resolvePath(from: string, name: string): string {
  const segments = from.split('/').slice(0, -1);
  for (const segment of name.split('/')) {
    if (segment === '..' && segments.length > 0 && segments.at(-1) !== '..') segments.pop();
    else if (segment !== '.') segments.push(segment);
  }
  return segments.join('/');
}

/** Where to look for a partial or a layout. `/x` is from the top, and `./x` from the template. A bare name is both. */
export function pathsFor(name: string, suffix: string, from: string, isLayout: boolean): string[] {
  const file = name.endsWith(suffix) ? name : name + suffix;
  const paths = file[0] === '/' ? [file.slice(1)] : [resolvePath(from, file), file];
  // A template that is named like its layout does not mean itself, and one named like its partial only as a last resort.
  const others = paths.filter((path) => path !== from);
  return isLayout ? others : [...others, ...paths];
}

/** A folder of templates, as one theme sees it. */
export class TemplateFolder {
  readonly source: TemplateSource;
  readonly location: string;
  readonly #suffix: string;
  readonly #prefixes: readonly string[];
  readonly #found = new BoundedMap<string, TemplateFile>(MAX_REMEMBERED);

  constructor(source: TemplateSource, location: string, suffix: string, theme?: string) {
    this.source = source;
    this.location = location;
    this.#suffix = suffix;
    this.#prefixes = theme ? [`themes/${theme}/`, ''] : [''];
  }

  page(viewName: string): TemplateFile | undefined {
    const key = `/${viewName}`;
    return this.#found.get(key) ?? this.#find(key, [viewName.replace(/^\//, '') + this.#suffix]);
  }

  related(name: string, from: TemplateFile, isLayout: boolean): TemplateFile | undefined {
    const key = `${isLayout}/${from.path}\0${name}`;
    return this.#found.get(key) ?? this.#find(key, pathsFor(name, this.#suffix, from.path, isLayout));
  }

  #find(key: string, paths: readonly string[]): TemplateFile | undefined {
    for (const path of paths) {
      for (const prefix of this.#prefixes) {
        const run = this.source.template(this.location, prefix + path);
        if (!run) continue;
        const found = { path, file: `${this.location}/${prefix}${path}`, run };
        return this.source.isLive ? found : this.#found.set(key, found, key.length);
      }
    }
    return undefined;
  }
}

/** One location of templates, as each application and theme that uses it sees it. */
export class TemplateFolders {
  readonly location: string;
  readonly suffix: string;
  readonly #bySource = new WeakMap<TemplateSource, Map<string | undefined, TemplateFolder>>();

  constructor(location: string, suffix: string) {
    this.location = location;
    this.suffix = suffix;
  }

  /** @param theme one that exists, and never a client's text */
  folderFor(source: TemplateSource, theme?: string): TemplateFolder {
    const known = this.#bySource.get(source)?.get(theme);
    if (known) return known;
    const folder = new TemplateFolder(source, this.location, this.suffix, theme);
    this.#bySource.set(source, new Map(this.#bySource.get(source)).set(theme, folder));
    return folder;
  }
}
