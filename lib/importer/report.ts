import { relative, sep } from 'node:path';
import { toError } from '../support/errors.js';
import { ImportError } from './import-error.js';
import { type Code, comment, paragraphs, printable } from './output/code.js';

export interface Place {
  readonly file: string;
  readonly line: number;
}

/** Why a setting cannot be translated. It becomes a note, and the import goes on. */
export class Untranslatable extends Error {}

function describe({ file, line }: Place, base: string): string {
  return `${relative(base, file).replaceAll(sep, '/')}:${line}`;
}

export function malformed(place: Place, reason: string): ImportError {
  return new ImportError(printable(`${describe(place, '.')}: ${reason}`));
}

/** Lets the framework itself judge a value, so that the output holds none that would stop it from starting. */
export function accepted<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw new Untranslatable(toError(error).message.replace(/\.$/, ''));
  }
}

/** The report's groups, in their order. A `remark` leaves nothing to port. */
const HEADINGS = {
  guard: 'Guards, which stay closed until you port them',
  handler: 'Handlers',
  page: 'Pages',
  class: 'Other classes',
  setting: 'Settings',
  remark: 'Translated, but worth a look',
};

export type Kind = keyof typeof HEADINGS;

/** All that is left for the user to port. */
export class Report {
  readonly #base: string;
  readonly #notes = new Map<string, Place & { readonly mark: Code; readonly kind: Kind }>();
  readonly #counts = new Map<string, { done: number; left: number }>();

  /** @param base the folder from which the output names files */
  constructor(base: string) {
    this.#base = base;
  }

  where(place: Place): string {
    return describe(place, this.#base);
  }

  /** Records a note, and gives the comment that marks its place in the output. */
  todo(place: Place, text: string, kind: Kind = 'setting'): Code {
    const mark = comment(`TODO ${this.where(place)}: ${text}`);
    this.#notes.set(printable(`${describe(place, '.')}: ${text}`), { file: place.file, line: place.line, mark, kind });
    return mark;
  }

  /** A note on something that may have refused requests. */
  guard(place: Place, text: string): Code {
    return this.todo(place, text, 'guard');
  }

  remark(place: Place, text: string): void {
    this.todo(place, text, 'remark');
  }

  /** Counts one thing of a kind, as running or as left to port. */
  count(label: string, isDone: boolean): void {
    const { done = 0, left = 0 } = this.#counts.get(label) ?? {};
    this.#counts.set(label, { done: done + Number(isDone), left: left + Number(!isDone) });
  }

  /** The number of notes that ask for something to be ported. */
  get size(): number {
    return [...this.#notes.values()].filter(({ kind }) => kind !== 'remark').length;
  }

  /** The comments for the notes that the output lacks, because the code that they were about is left out. */
  unmarked(output: string): Code {
    const marked = new Set(output.match(/TODO .*?:\d+:/g));
    const isMarked = (place: Place) => marked.has(printable(`TODO ${this.where(place)}:`));
    return [...this.#notes.values()]
      .filter((note) => note.kind !== 'remark' && !isMarked(note))
      .flatMap(({ mark }) => mark);
  }

  /** The code, or a note in its stead. */
  attempt(place: Place, subject: string, translate: () => Code, kind: Kind = 'setting'): Code {
    try {
      return translate();
    } catch (error) {
      if (!(error instanceof Untranslatable)) throw error;
      return this.todo(place, `${subject} is not translated: ${error.message}.`, kind);
    }
  }

  /** The guards, the counts, and then the other notes by kind. */
  lines(): string[] {
    const [guards = [], ...others] = Object.entries(HEADINGS).map(([kind, heading]) => {
      const notes = this.#notesOf(kind);
      return notes.length > 0 ? [`${heading} (${notes.length}):`, ...notes] : [];
    });
    const row = (label: string, ...cells: (string | number)[]) =>
      label.padEnd(28) + cells.map((cell) => String(cell).padStart(6)).join('');
    const rows = [...this.#counts].map(([label, { done, left }]) => row(label, done, left));
    return paragraphs(
      guards,
      rows.length > 0 ? [row('What runs, and what is left:', 'runs', 'left'), ...rows] : [],
      ...others,
    );
  }

  /** By file and line. */
  #notesOf(kind: string): string[] {
    return [...this.#notes]
      .filter(([, note]) => note.kind === kind)
      .sort(([, a], [, b]) => Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line)
      .map(([text]) => text);
  }
}
