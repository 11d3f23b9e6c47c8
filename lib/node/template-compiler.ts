import { Script } from 'node:vm';
import { decodeText } from '../http/charset.js';
import type { Resource } from '../resource/resources.js';
import { toError } from '../support/errors.js';
import { unpairedBracket } from '../template/brackets.js';
import { ParsedTemplate, type Tag, TemplateSyntaxError } from '../template/parser.js';
import { type Template, TemplateError } from '../template/template.js';
import { type Translation, translateTemplate } from '../template/translate.js';

/** What stack traces call the code of a template: this, and then its file. */
export const COMPILED = 'compiled:';

export interface CompiledTemplate extends Translation {
  readonly parsed: ParsedTemplate;
  readonly run: Template;
}

function readTemplate(resource: Resource, file: string): string {
  try {
    return decodeText(resource.bytes(), undefined);
  } catch {
    throw new TemplateError({ file }, 'The file is not valid UTF-8. Save it as UTF-8.');
  }
}

/** Node puts the line before the stack, and Bun in its first frame. Deno gives none. */
function lineOf(error: Error, { lines }: Translation): number | undefined {
  const line = new RegExp(`${COMPILED}.*?:(\\d+)`).exec(error.stack ?? '')?.[1];
  return lines[Number(line) - 1];
}

/** The line of the first printed value that does not parse. A statement may be half of a block, so cannot be judged. */
function lineOfBrokenValue(parsed: ParsedTemplate): number | undefined {
  const isBroken = ({ kind, code }: Tag) => {
    try {
      return kind === 'escaped' && !new Script(`[${code}\n]`);
    } catch {
      return true;
    }
  };
  const broken = parsed.tags.find(isBroken);
  return broken && parsed.lineAt(broken.at);
}

function compile(source: string, file: string): CompiledTemplate {
  const parsed = new ParsedTemplate(source);
  const translation = translateTemplate(parsed);
  try {
    const run = new Script(`(${translation.code})`, { filename: COMPILED + file }).runInThisContext();
    return { ...translation, parsed, run };
  } catch (thrown) {
    const error = toError(thrown);
    const unpaired = unpairedBracket(parsed);
    const line = lineOf(error, translation) ?? lineOfBrokenValue(parsed) ?? unpaired?.line ?? 1;
    // A string that is never closed hides the brackets after it, and is the earlier mistake.
    throw unpaired && unpaired.line <= line ? unpaired : new TemplateSyntaxError(error.message, line);
  }
}

/** Throws a `TemplateError` for a file that does not compile. */
export function compileTemplate(resource: Resource, file: string): CompiledTemplate {
  const source = readTemplate(resource, file);
  try {
    return compile(source, file);
  } catch (error) {
    if (!(error instanceof TemplateSyntaxError)) throw error;
    const { line, message } = error;
    throw new TemplateError({ file, line, text: source.split(/\r\n?|\n/)[line - 1] }, message);
  }
}
