import { Untranslatable } from '../report.js';

const MAX_DEPTH = 200;

/** A place in a text, which moves on as patterns match. They must be sticky. */
export class Scanner {
  readonly text: string;
  index = 0;
  #line = 1;
  #counted = 0;
  #depth = 0;

  constructor(text: string) {
    this.text = text;
  }

  get isDone(): boolean {
    return this.index >= this.text.length;
  }

  get line(): number {
    for (; this.#counted < this.index; this.#counted++) if (this.text[this.#counted] === '\n') this.#line++;
    return this.#line;
  }

  take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.index;
    const match = pattern.exec(this.text);
    if (match) this.index = pattern.lastIndex;
    return match ?? undefined;
  }

  need(pattern: RegExp, problem: string): RegExpExecArray {
    const match = this.take(pattern);
    if (!match) throw new Untranslatable(problem);
    return match;
  }

  /** Reads something that is inside something else. */
  nested<T>(read: () => T): T {
    if (++this.#depth > MAX_DEPTH) throw new Untranslatable('it is nested too deeply');
    const result = read();
    this.#depth--;
    return result;
  }
}
