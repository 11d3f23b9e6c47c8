import type { Resources, Template, TemplateOptions, TemplateRuntime } from '../resource/resources.js';
import { toError } from '../support/errors.js';
import { escapeHtml } from '../support/html.js';

class TemplateError extends Error {
  override name = 'TemplateError';
}

/** A folder of templates. */
export interface TemplateFolder {
  readonly resources: Resources;
  readonly location: string;
  readonly suffix: string;
}

const CONFIG: TemplateRuntime['config'] = { escapeFunction: escapeHtml };

/** Resolves `.` and `..`. What would leave the folder keeps its `..`, which no lookup accepts. */
function resolvePath(from: string, name: string): string {
  const segments = from.split('/').slice(0, -1);
  for (const segment of name.split('/')) {
    if (segment === '..' && segments.length > 0 && segments.at(-1) !== '..') segments.pop();
    else if (segment !== '.') segments.push(segment);
  }
  return segments.join('/');
}

/** One template while it runs: the `this` through which its code escapes, and reaches layouts and partials. */
export class TemplateCall implements TemplateRuntime {
  readonly config = CONFIG;
  readonly #folder: TemplateFolder;
  readonly #path: string;
  #options: TemplateOptions | undefined;

  constructor(folder: TemplateFolder, path: string) {
    this.#folder = folder;
    this.#path = path;
  }

  run(template: Template, data: object, options: TemplateOptions): string {
    this.#options = options;
    try {
      return template.call(this, data, options);
    } catch (error) {
      throw this.#located(error, '', '');
    }
  }

  /** `/x` is from the folder's root, and `./x` from this template. A bare name is tried both ways, nearest first. */
  render(name: string, data: object, options: TemplateOptions): string {
    const { resources, location, suffix } = this.#folder;
    const file = name.endsWith(suffix) ? name : name + suffix;
    const paths = file[0] === '/' ? [file.slice(1)] : [resolvePath(this.#path, file), file];
    // A partial gets this template's own options, and a layout new ones. A page named like its layout does not mean itself.
    const isLayout = options !== this.#options;
    // Eta would pass on only a layout's own blocks, and lose those of the page.
    const passed = isLayout ? { ...options, blocks: { ...options.blocks, ...this.#options?.blocks } } : options;
    const others = paths.filter((path) => path !== this.#path);
    for (const path of isLayout ? others : [...others, ...paths]) {
      const template = resources.template(location, path);
      if (template) return new TemplateCall(this.#folder, path).run(template, data, passed);
    }
    throw new Error(`There is no template "${name}" in ${location}/`);
  }

  RuntimeErr(error: unknown, source: string, line: number): never {
    throw this.#located(error, `:${line}`, `\n${line} | ${source.split('\n')[line - 1]}`);
  }

  #located(cause: unknown, line: string, excerpt: string): Error {
    if (cause instanceof TemplateError) return cause;
    return new TemplateError(`${this.#folder.location}/${this.#path}${line}: ${toError(cause).message}${excerpt}`, {
      cause,
    });
  }
}
