/** The names that a template takes from `options.helpers`. */
export const HELPERS = [
  'url',
  'asset',
  't',
  'format',
  'field',
  'json',
  'theme',
  'session',
  'application',
  'param',
  'locale',
] as const;

export type Part = () => void;

/** What a compiled template gets as `this`. Embedded modules depend on it, so members can only be added. */
export interface TemplateRuntime {
  readonly config: { escapeFunction(value: unknown): string };
  include(name: string, model: object, data: object | undefined): string;
  layout(name: string | undefined, data: object | undefined): void;
  block(name: string, print: (() => string) | undefined): string;
  /** Makes the template's `fragment`, given the names that it is known to be called with. */
  fragments(names: readonly string[], capture: (part: Part) => string): (name: string, part: Part) => string;
  /** Puts what the template printed into its layout, if it has one. */
  finish(body: string, data: object): string;
  /** How the first embedded modules reach both partials and layouts. */
  render(name: string, data: object, options: TemplateOptions): string;
}

export interface TemplateOptions {
  readonly helpers: object;
  readonly blocks?: Readonly<Record<string, string>> | undefined;
}

export type Template = (this: TemplateRuntime, data: object, options: TemplateOptions) => string;

export interface TemplatePlace {
  /** From the application's root. */
  readonly file: string;
  readonly line?: number | undefined;
  /** The text of that line. */
  readonly text?: string | undefined;
}

export function printPlace({ file, line }: TemplatePlace): string {
  return line ? `${file}:${line}` : file;
}

/** A template did not compile, or failed as it ran. */
export class TemplateError extends Error {
  override name = 'TemplateError';
  readonly place: TemplatePlace;
  /** The message without the place. */
  readonly reason: string;

  constructor(place: TemplatePlace, reason: string, options?: ErrorOptions) {
    super(`${printPlace(place)}: ${reason}${place.text ? `\n${place.line} | ${place.text}` : ''}`, options);
    this.place = place;
    this.reason = reason;
  }
}
