import { type Awaitable, andThen, attempt, ignore } from '../support/awaitable.js';
import type { FieldNode } from './field-tree.js';
import { cutShort, type Results } from './guards/effort.js';
import { mayRecur, type Parsed, type Schema } from './inspect.js';
import { parserFor, standInParserFor } from './parsers.js';
import { Kept, Mismatch, Pending } from './stand-ins.js';
import type { Phrase } from './texts.js';

/** What formatters need of the request. */
export interface FormatterScope {
  readonly locale: Intl.Locale;
  /** Hears what a formatter threw, and under which name its text was sent. */
  readonly onFailure?: ((error: unknown, field: string) => void) | undefined;
}

/** Turns what was submitted for a field into its schema's input; undefined means that it is absent. */
export interface FieldReader {
  /** @param base what the object being bound over holds for this field */
  read(node: FieldNode, reading: Reading, base?: unknown): unknown;
  readonly holdsCommas?: boolean;
}

/** `near` means that the input has the right types, and only checks have failed. */
export type Verdict = 'taken' | 'near' | 'refused';

function verdictOf({ issues, aborted }: Parsed): Verdict {
  if (issues.length === 0) return 'taken';
  return aborted || issues.some((issue) => issue.continue !== true) ? 'refused' : 'near';
}

const READERS_PER_FIELD = 8;
const SPARE_READINGS = 500;
const MAX_PENDING = 1000;
/** Of all the values that are split at commas, together. */
const MAX_PIECES = 100_000;
/** A formatter refuses by throwing, which is slow. After this many, the whole input is refused. */
const MAX_REFUSED_FORMATS = 10_000;

/** One request's text, on its way to being a schema's input. */
export class Reading {
  /** Undefined if the schema has no formatter. */
  readonly formatterScope: FormatterScope | undefined;
  /** Only a formatter or the object being bound over can bring a cycle into the input. */
  readonly #isTree: boolean;
  #hasStandIns = false;
  #pending = 0;
  #inputs: Map<FieldNode, { reader: FieldReader; input: unknown }[]> | undefined;
  #spareReadings = SPARE_READINGS;
  #results: Results | undefined;
  #trials = 0;
  #pieces = 0;
  #refusedFormats = 0;

  constructor(formatterScope?: FormatterScope, base?: unknown) {
    this.#isTree = !formatterScope && base === undefined;
    this.formatterScope = formatterScope;
  }

  mismatch(text?: string, phrase?: Phrase): Mismatch {
    this.#hasStandIns = true;
    return new Mismatch(text, phrase);
  }

  get mayFormat(): boolean {
    return this.#refusedFormats < MAX_REFUSED_FORMATS;
  }

  refuseFormat(text: string): Mismatch {
    this.#refusedFormats++;
    return this.mismatch(text, ['format']);
  }

  /** Whether so many more pieces are allowed. */
  takePieces(count: number): boolean {
    this.#pieces += count;
    return this.#pieces <= MAX_PIECES;
  }

  keep(value: unknown): Kept {
    this.#hasStandIns = true;
    return new Kept(value);
  }

  /**
   * For an input that an asynchronous rule decides on. It comes in a list, so that no value is taken for a promise.
   * @param sent what to show of it until then
   */
  whenDecided(decision: Awaitable<[input: unknown]>, sent: unknown): unknown {
    if (!(decision instanceof Promise)) return decision[0];
    // A schema that refuses what holds it never asks.
    decision.catch(ignore);
    return this.whenAsked(() => decision, sent);
  }

  /** Whether so many decisions have been started that the others should wait until zod gets to them. */
  get isBusy(): boolean {
    return this.#pending >= MAX_PENDING;
  }

  whenAsked(decide: () => Awaitable<[input: unknown]>, sent: unknown): Pending {
    this.#hasStandIns = true;
    this.#pending++;
    return new Pending(decide, sent);
  }

  /** For a reader that tries several others on a group of fields, each of which may lead to it again. */
  once(reader: FieldReader, node: FieldNode, base: unknown): unknown {
    if (!node.children) return reader.read(node, this, base);
    this.#inputs ??= new Map();
    const inputs = this.#inputs.get(node) ?? [];
    const known = inputs.find((entry) => entry.reader === reader);
    if (known) return known.input;
    // A function that makes a new schema for each level also makes new readers.
    if (inputs.length >= READERS_PER_FIELD && this.#spareReadings-- <= 0) return this.mismatch('', ['tooComplex']);
    return this.trying(() => {
      const input = reader.read(node, this, base);
      this.#inputs?.set(node, [...inputs, { reader, input }]);
      return input;
    });
  }

  /** For work that reads or judges the same fields several times. What it has noted goes when the outermost ends. */
  trying(work: () => unknown): unknown {
    this.#trials++;
    const input = work();
    if (--this.#trials === 0 && this.#pending === 0) this.#inputs = this.#results = undefined;
    return input;
  }

  /** Plans the parsing of what was read. */
  static parserFor(schema: Schema): (payload: Parsed, reading: Reading, results?: Results) => Awaitable<Parsed> {
    const [plain, guarded] = [parserFor(schema), standInParserFor(schema)];
    return (payload, reading, results) => {
      const parsed = (reading.#hasStandIns ? guarded : plain)(payload, reading.#isTree, results);
      return reading.mayFormat
        ? parsed
        : andThen(parsed, (found) => ({ ...found, issues: [...found.issues, cutShort()] }));
    };
  }

  /** Plans the question whether the schema takes an input. */
  static trialFor(schema: Schema): (input: unknown, reading: Reading) => Awaitable<Verdict> {
    const parse = Reading.parserFor(schema);
    let isRecursive: boolean | undefined;
    return (value, reading) => {
      isRecursive ??= mayRecur(schema);
      if (isRecursive) reading.#results ??= new Map();
      const parsed = () => parse({ value, issues: [] }, reading, reading.#results);
      return attempt(
        () => andThen(parsed(), verdictOf),
        () => 'refused',
      );
    };
  }
}
