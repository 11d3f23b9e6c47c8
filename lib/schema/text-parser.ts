import { type Awaitable, andThen } from '../support/awaitable.js';
import { schemaAtPath } from './formatters.js';
import { definitionOf, hasLayer, mayContain, type Schema } from './inspect.js';
import { type Parsed, parserFor, type RawIssue } from './run.js';
import { findStandIns, isKept, isMismatch, type Path, withValueAt } from './stand-ins.js';

export interface ParsedText extends Parsed {
  /** Where kept values were put back. Zod took them for errors, and so skipped the rules around them. */
  readonly keptPaths?: readonly Path[];
}

/** Whether a stand-in can be in its input, and come through without zod reporting it as it is. */
function mayHideStandIns(schema: Schema): boolean {
  const definition = definitionOf(schema);
  return (
    ['any', 'unknown', 'custom', 'pipe'].includes(definition.type) ||
    ('coerce' in definition && definition.coerce === true)
  );
}

function keyOf(path: Path): string {
  return JSON.stringify(path.map(String));
}

function settleStandIns(schema: Schema, input: unknown, parsed: Parsed): ParsedText {
  const isCaught = (path: Path) =>
    [...path.keys(), path.length].some((depth) =>
      hasLayer(schemaAtPath(schema, path.slice(0, depth)) ?? schema, 'catch'),
    );
  const found = findStandIns(input).filter(({ path, standIn }) => isKept(standIn) || !isCaught(path));
  if (found.length === 0) return parsed;
  const unreported = new Map(found.map((entry) => [keyOf(entry.path), entry]));
  const places = new Map(unreported);
  const issues = parsed.issues.flatMap((issue): RawIssue[] => {
    const key = keyOf(issue.path ?? []);
    const standIn = places.get(key)?.standIn;
    unreported.delete(key);
    return isKept(standIn) ? [] : [standIn ? ({ ...issue, input: standIn } as RawIssue) : issue];
  });
  for (const { path, standIn } of unreported.values()) {
    if (isMismatch(standIn)) issues.push({ code: 'custom', path: [...path], input: standIn });
  }
  const kept = found.flatMap(({ path, standIn }) => (isKept(standIn) ? [{ path, value: standIn.kept }] : []));
  const value = kept.reduce((root, entry) => withValueAt(root, entry.path, entry.value), parsed.value);
  return { value, issues, keptPaths: kept.map(({ path }) => path) };
}

/** Parses what the text readers give. Text that did not convert is an issue, even for a schema that takes anything. */
export function textParserFor(schema: Schema): (input: unknown) => Awaitable<ParsedText> {
  const parse = parserFor(schema);
  if (!mayContain(schema, mayHideStandIns)) return parse;
  return (input) => {
    const parsed = parse(input);
    const isPlainValue = typeof input !== 'object' && typeof input !== 'function';
    return isPlainValue ? parsed : andThen(parsed, (result) => settleStandIns(schema, input, result));
  };
}
