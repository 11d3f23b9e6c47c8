import { merged } from '../support/collections.js';
import { quoted } from '../support/development.js';
import { toError } from '../support/errors.js';
import { escapeHtml } from '../support/html.js';
import { type Part, TemplateError, type TemplateOptions, type TemplateRuntime } from './template.js';
import type { TemplateFile, TemplateFolder } from './template-folder.js';

/** The part of a page that a view name such as `list :: rows` asks for. */
export interface Fragment {
  readonly name: string;
  /** Undefined until a template turns out to have it. */
  text: string | undefined;
}

export interface CallOptions extends TemplateOptions {
  readonly fragment?: Fragment | undefined;
}

const CONFIG: TemplateRuntime['config'] = { escapeFunction: escapeHtml };

/** Gives the text back, and adds it to the wanted fragment if it has that name. */
export function noteFragment(wanted: Fragment | undefined, name: string, text: string): string {
  if (wanted?.name === name) wanted.text = (wanted.text ?? '') + text;
  return text;
}

/** One template while it runs: the `this` through which its code escapes, and reaches layouts and partials. */
export class TemplateCall implements TemplateRuntime {
  readonly config = CONFIG;
  readonly #folder: TemplateFolder;
  readonly #template: TemplateFile;
  readonly #options: CallOptions;
  readonly #isPartial: boolean;
  #layout: TemplateFile | undefined;
  #layoutData: object | undefined;
  #blocks: Record<string, string> | undefined;

  constructor(folder: TemplateFolder, template: TemplateFile, options: CallOptions, isPartial = false) {
    this.#isPartial = isPartial;
    this.#folder = folder;
    this.#template = template;
    this.#options = options;
  }

  run(data: object): string {
    try {
      return this.#template.run.call(this, data, this.#options);
    } catch (cause) {
      if (cause instanceof TemplateError) throw cause;
      const { message, stack } = toError(cause);
      throw new TemplateError(this.#folder.source.placeIn?.(stack) ?? { file: this.#template.file }, message, {
        cause,
      });
    }
  }

  include(name: string, model: object, data?: object): string {
    return new TemplateCall(this.#folder, this.#find(name, false), this.#options, true).run(merged(model, data));
  }

  /** The layout is found now, so that the error for a missing one has this line. */
  layout(name: string | undefined, data: object | undefined): void {
    this.#layout = name ? this.#find(name, true) : undefined;
    this.#layoutData = data;
  }

  block(name: string, print: (() => string) | undefined): string {
    if (this.#layout) {
      if (print) this.#blocks = { ...this.#blocks, [name]: print() };
      return '';
    }
    const { blocks } = this.#options;
    return blocks && Object.hasOwn(blocks, name) ? (blocks[name] as string) : (print?.() ?? '');
  }

  fragments(names: readonly string[], capture: (part: Part) => string): (name: string, part: Part) => string {
    const { fragment } = this.#options;
    // One that an `if` or an empty loop passes over is empty, and not missing.
    if (fragment && names.includes(fragment.name)) fragment.text ??= '';
    return (name, part) => noteFragment(fragment, name, capture(part));
  }

  finish(body: string, data: object): string {
    const { helpers, blocks, fragment } = this.#options;
    if (!this.#layout || (fragment?.text !== undefined && !this.#isPartial)) return body;
    const options = { helpers, fragment, blocks: this.#blocks ? { ...this.#blocks, ...blocks } : blocks };
    return new TemplateCall(this.#folder, this.#layout, options, this.#isPartial).run(
      merged(data, { body }, this.#layoutData),
    );
  }

  /** A partial gets this template's own options, and a layout new ones. */
  render(name: string, data: object, options: TemplateOptions): string {
    if (options === this.#options) return this.include(name, data);
    const blocks = { ...options.blocks, ...this.#options.blocks };
    return new TemplateCall(this.#folder, this.#find(name, true), { ...options, blocks }).run(data);
  }

  #find(name: string, isLayout: boolean): TemplateFile {
    const found = this.#folder.related(name, this.#template, isLayout);
    if (found) return found;
    throw new Error(`There is no template ${quoted(name)} in ${this.#folder.location}/`);
  }
}
