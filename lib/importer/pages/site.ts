import type { Constants } from '../java/constants.js';
import type { JavaSources } from '../java/sources.js';
import type { Value } from '../java/types.js';
import type { Part } from './eta.js';
import type { Includes } from './includes.js';
import type { Tiles } from './tiles.js';

/** What the translation of one page needs of the whole application. Paths are from the web root. */
export interface Site {
  readonly java: JavaSources;
  readonly constants: Constants;
  readonly includes: Includes;
  readonly tiles: Tiles;
  /** The variables to which some page gives HTML. */
  readonly markupNames: ReadonlySet<string>;
  /** Whether a tag class of the project can end a page. */
  readonly hasEndingTags: boolean;
  /** Whether some page sets a session attribute. */
  startsSession: boolean;
  has(path: string): boolean;
  textOf(path: string): string;
  /** The name by which templates include the page. It refuses a path that is no page. */
  templateFor(path: string): string;
  /** The same for a page that shares its includer's variables, and so is translated now. */
  includeStatically(path: string, shared: { variables: Map<string, Value>; unset: Set<string> }): string;
  /** The path of the template that another one names. */
  thymeleafPage(name: string, from: string): string;
  /** Writes a part of a page as a template, once, and gives its name. */
  addPartial(path: string, name: string, translate: () => Part[]): string;
  /** False unless the page has a URL, and its target is no page. */
  addForward(path: string, target: string): boolean;
  addBundle(basename: string): void;
  /** Reports a gap, and gives what stands in its place. */
  mark(path: string, line: number, subject: string, source: string, closesPage: boolean): Part[];
  noteEscaped(path: string, line: number): void;
  noteRaw(path: string, line: number): void;
}
