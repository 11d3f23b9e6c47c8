import { readFileSync } from 'node:fs';
import { byteOrderMarkOf } from '../../http/charset.js';
import type { Project } from '../project.js';
import { type Report, Untranslatable } from '../report.js';
import { decodeIfValid, lineAt } from '../xml/decode.js';
import type { JspSettings } from './includes.js';
import { directivesIn } from './jsp-syntax.js';

/** The texts of pages, with lines that end in LF. */
export class PageTexts {
  readonly #project: Project;
  readonly #report: Report;
  readonly #settings: JspSettings;
  readonly #rough = new Map<string, string>();

  constructor(project: Project, report: Report, settings: JspSettings) {
    this.#project = project;
    this.#report = report;
    this.#settings = settings;
  }

  /** Right in all that is ASCII, which is enough to find directives. */
  roughly(path: string): string {
    const text = this.#rough.get(path) ?? this.#project.readSource(this.#project.webFile(path)).text;
    this.#rough.set(path, text);
    return text;
  }

  /**
   * In the encoding of its byte order mark, else the one that it or web.xml declares, else as any source is read. A JSP
   * that declares none is in ISO-8859-1, as for a container.
   */
  exactly(path: string, isJsp: boolean): string {
    const file = this.#project.webFile(path);
    const bytes = readFileSync(file);
    const charset = byteOrderMarkOf(bytes) || bytes.subarray(0, 2).includes(0) ? undefined : this.#declared(path);
    const declared = charset && decodeIfValid(bytes, charset);
    if (declared) return declared.replace(/\r\n?/g, '\n');
    const { text, isDecoded } = this.#project.readSource(file);
    if (isDecoded) return text;
    const line = lineAt(text, text.search(/\P{ASCII}/u));
    if (charset || !isJsp)
      throw new Untranslatable(
        `line ${line} or a later one is not valid ${charset ?? 'UTF-8'}; name the encoding with --encoding`,
      );
    this.#report.remark(
      { file, line },
      'The page declares no encoding and is not UTF-8, so it is read as ISO-8859-1. If that is wrong, use --encoding.',
    );
    return text;
  }

  #declared(path: string): string | undefined {
    const text = this.roughly(path);
    const directives = [...directivesIn(text, 'page'), ...directivesIn(text, 'tag')];
    return [
      ...directives.map(({ pageEncoding }) => pageEncoding),
      ...this.#settings.of(path, 'page-encoding'),
      ...directives.map(({ contentType = '' }) => /charset\s*=\s*([\w-]+)/i.exec(contentType)?.[1]),
      /^<\?xml[^>]*\sencoding\s*=\s*["']([\w-]+)/.exec(text)?.[1],
    ].find(Boolean);
  }
}
