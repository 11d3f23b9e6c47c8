// Eta's syntax. Its own parser takes a quote in a comment or a regex for a string, and keeps no positions.

import { readCode, type Token } from './tokens.js';

export interface TextPiece {
  readonly kind: 'text';
  readonly text: string;
  readonly at: number;
}

export interface Tag {
  /** `<%=`, `<%~` or `<%`. */
  readonly kind: 'escaped' | 'raw' | 'code';
  readonly code: string;
  readonly tokens: readonly Token[];
  /** Where its code starts. */
  readonly at: number;
  /** Just after its `%>`. */
  readonly end: number;
}

export type Piece = TextPiece | Tag;

/** A mistake in a template that keeps it from compiling. */
export class TemplateSyntaxError extends SyntaxError {
  readonly line: number;

  constructor(message: string, line: number) {
    super(message);
    this.line = line;
  }
}

const OPENING = /<%([-_]?)\s*([=~]?)\s*/g;
const KINDS = { '=': 'escaped', '~': 'raw', '': 'code' } as const;

/** A template's text, cut into tags and what is between them. */
export class ParsedTemplate {
  /** With line feeds for line breaks. */
  readonly source: string;
  readonly pieces: Piece[] = [];
  readonly tags: readonly Tag[];
  readonly #lineStarts: number[];

  constructor(text: string) {
    const source = text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
    this.source = source;
    this.#lineStarts = [0, ...[...source.matchAll(/\n/g)].map(({ index }) => index + 1)];
    for (let at = 0; at < source.length; ) {
      OPENING.lastIndex = at;
      const opening = OPENING.exec(source);
      this.#addText(at, opening?.index ?? source.length, opening?.[1]);
      at = opening ? this.#addTag(opening) : source.length;
    }
    this.tags = this.pieces.filter((piece) => piece.kind !== 'text');
  }

  /** The line, from 1, of a position. */
  lineAt(position: number): number {
    let [low, high] = [0, this.#lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((this.#lineStarts[middle] as number) <= position) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  textOfLine(line: number): string {
    return this.source.slice(this.#lineStarts[line - 1], this.#lineStarts[line]).replace(/\n$/, '');
  }

  /** A line break after a tag is dropped. A `_` at a tag's edge drops all space there, and a `-` one line break. */
  #addText(at: number, end: number, nextMark: string | undefined): void {
    let text = this.source.slice(at, end);
    if (at > 0) text = this.source[at - 3] === '_' ? text.trimStart() : text.replace(/^\n/, '');
    if (nextMark) text = nextMark === '_' ? text.trimEnd() : text.replace(/\n$/, '');
    if (text) this.pieces.push({ kind: 'text', text, at });
  }

  #addTag(opening: RegExpExecArray): number {
    const at = opening.index + opening[0].length;
    const { tokens, end } = readCode(this.source, at);
    const runsIntoNext = tokens.some(({ source, at }) => source === '<' && this.source[at + 1] === '%');
    if (end === undefined || runsIntoNext)
      throw new TemplateSyntaxError('This tag is never closed with %>', this.lineAt(opening.index));
    const written = this.source.slice(at, end);
    const code = written.replace(/[-_]$/, '').trimEnd();
    this.pieces.push({
      kind: KINDS[opening[2] as keyof typeof KINDS],
      code,
      tokens: /[-_]$/.test(written) ? readCode(this.source.slice(0, end - 1), at).tokens : tokens,
      at,
      end: end + 2,
    });
    return end + 2;
  }
}
