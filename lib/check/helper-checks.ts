import { keysOf } from '../binding/binding-result.js';
import { parseUrlTemplate } from '../http/path/urls.js';
import { mayHavePath } from '../schema/formatters.js';
import type { Schema } from '../schema/inspect.js';
import { type LiteralCall, modelPathOf } from './literal-calls.js';
import type { Problem } from './problem.js';

/** What a started application has, for its templates to name. */
export interface AppFacts {
  /** @param path within the context path, perhaps with `{placeholders}` */
  serves(path: string): boolean;
  hasAsset(name: string): boolean;
  /** The locales whose files lack a code. Undefined if no file has it. */
  localesLacking(code: string): readonly string[] | undefined;
  schemasOf(objectName: string): readonly Schema[];
  /** Undefined if there is no `ThemeResolver`. */
  hasThemeValue(key: string): boolean | undefined;
}

export interface Finding extends Problem {
  /** A path into the model. If the template's declaration has it, nothing is wrong after all. */
  readonly unlessDeclared?: string | undefined;
}

type Check = (call: LiteralCall, app: AppFacts) => Omit<Finding, 'file' | 'line'>[];

const checkUrl: Check = ({ text, keys }, app) => {
  const unfilled = parseUrlTemplate(text).placeholders.filter(
    ({ name, isInPath }) => isInPath && keys?.includes(name) === false,
  );
  const findings = unfilled.map(({ source }) => ({ message: `The URL "${text}" needs a value for ${source}.` }));
  const path = /^\/(?!\/)(?:\{[^}]*\}|[^?#])*/.exec(text)?.[0];
  if (path && !app.serves(path)) findings.push({ message: `The URL "${text}" matches no route and no file.` });
  return findings;
};

const checkMessage: Check = ({ text }, app) => {
  const lacking = app.localesLacking(text);
  if (!lacking) return [{ message: `No message file has the code "${text}".` }];
  return lacking.length > 0
    ? [{ message: `The code "${text}" has no message for ${lacking.join(', ')}.`, isWarning: true }]
    : [];
};

/** A field of an object that no handler binds can still show a value of the model, which is for the compiler to find. */
const checkField: Check = (call, app) => {
  const { text } = call;
  const [objectName = '', ...keys] = keysOf(text);
  const schemas = app.schemasOf(objectName);
  if (schemas.some((schema) => mayHavePath(schema, keys))) return [];
  if (schemas.length > 0) return [{ message: `The schema that is bound as "${objectName}" has no field "${text}".` }];
  const message = `For the field "${text}", no handler binds an object "${objectName}", and no declared model has it.`;
  return [{ message, unlessDeclared: modelPathOf(call) }];
};

const checkAsset: Check = ({ text }, app) =>
  app.hasAsset(text) ? [] : [{ message: `The asset "${text}" is no file that the application serves.` }];

const checkTheme: Check = ({ text }, app) => {
  const has = app.hasThemeValue(text);
  if (has === undefined) return [{ message: 'theme() needs a ThemeResolver bean.' }];
  return has ? [] : [{ message: `No file in themes/ has the value "${text}".` }];
};

const CHECKS = new Map<string, Check>([
  ['url', checkUrl],
  ['t', checkMessage],
  ['field', checkField],
  ['asset', checkAsset],
  ['asset.styles', checkAsset],
  ['theme', checkTheme],
]);

/** What is wrong with the literal arguments of helpers. */
export function checkHelpers(calls: readonly LiteralCall[], app: AppFacts): Finding[] {
  return calls.flatMap((call) =>
    (CHECKS.get(call.helper)?.(call, app) ?? []).map((found) => ({ file: call.file, line: call.line, ...found })),
  );
}
