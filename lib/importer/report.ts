import { relative, sep } from 'node:path';
import { toError } from '../support/errors.js';
import { ImportError } from './import-error.js';
import { type Code, comment, printable } from './output/code.js';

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

/** All that is left for the user to port. */
export class Report {
  readonly #base: string;
  readonly #notes = new Map<string, Place & { readonly mark: Code }>();

  /** @param base the folder from which the output names files */
  constructor(base: string) {
    this.#base = base;
  }

  where(place: Place): string {
    return describe(place, this.#base);
  }

  /** Records a note, and gives the comment that marks its place in the output. */
  todo(place: Place, text: string): Code {
    const mark = comment(`TODO ${this.where(place)}: ${text}`);
    this.#notes.set(printable(`${describe(place, '.')}: ${text}`), { file: place.file, line: place.line, mark });
    return mark;
  }

  /** The comments for the notes that the output lacks, because the code that they were about is left out. */
  unmarked(output: string): Code {
    const marked = new Set(output.match(/TODO .*?:\d+:/g));
    const isMarked = (place: Place) => marked.has(printable(`TODO ${this.where(place)}:`));
    return [...this.#notes.values()].filter((note) => !isMarked(note)).flatMap(({ mark }) => mark);
  }

  /** The code, or a note in its stead. */
  attempt(place: Place, subject: string, translate: () => Code): Code {
    try {
      return translate();
    } catch (error) {
      if (!(error instanceof Untranslatable)) throw error;
      return this.todo(place, `${subject} is not translated: ${error.message}.`);
    }
  }

  /** By file and line. */
  lines(): string[] {
    return [...this.#notes]
      .sort(([, a], [, b]) => Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line)
      .map(([text]) => text);
  }
}
