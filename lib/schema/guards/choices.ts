// A union or an intersection gives one input to several schemas. Where it contains itself, that doubles at each level.

import type { Awaitable } from '../../support/awaitable.js';
import { coreOf, definitionOf, mayRecur, type Parsed, type Schema } from '../inspect.js';
import { cutShort, type Effort } from './effort.js';
import type { Run } from './frames.js';

const FREE_CHOICES = 2000;
const CHOICES_PER_OBJECT = 8;

/** Whether two of its branches can descend into the same input. */
export function isAmbiguous(schema: Schema): boolean {
  const definition = definitionOf(schema);
  if (definition.type === 'intersection') return mayRecur(definition.left) && mayRecur(definition.right);
  if (definition.type !== 'union' || ('discriminator' in definition && !('unionFallback' in definition))) return false;
  const kinds = definition.options.filter(mayRecur).map((option) => definitionOf(coreOf(option)).type);
  const isListOrGroup =
    kinds.length === 2 && kinds.includes('array') && kinds.some((kind) => /^object|^record/.test(kind));
  return kinds.length > 1 && !isListOrGroup;
}

function countObjects(input: unknown): number {
  const objects = new Set([input as object]);
  for (const object of objects) {
    for (const member of Object.values(object instanceof Set ? [...object] : Object(object)))
      if (typeof member === 'object' && member !== null) objects.add(member);
  }
  return objects.size;
}

/** Remembering does not help where a transform makes a new input for each branch, or a function a new schema. */
function isSpent(effort: Effort): boolean {
  if (++effort.choices <= FREE_CHOICES) return false;
  effort.allowedChoices ??= FREE_CHOICES + CHOICES_PER_OBJECT * countObjects(effort.input);
  return effort.choices > effort.allowedChoices;
}

/** Zod changes the paths of issues in place, so everyone gets copies. */
function copyInto(payload: Parsed, result: Parsed): Parsed {
  const { issues } = payload;
  for (const issue of result.issues) {
    const copy = { ...issue };
    if (issue.path) copy.path = issue.path.slice();
    issues.push(copy);
  }
  payload.value = result.value;
  if (result.aborted) payload.aborted = true;
  return 'memo' in result ? Object.assign(payload, { memo: result.memo }) : payload;
}

/** Runs once for each object. If the schema is not ambiguous, that is only worth it when other parses share the results. */
export function oncePerObject(run: Run, ambiguous: boolean): Run {
  return (payload, context) => {
    const { value } = payload;
    const { effort } = context;
    if (typeof value !== 'object' || value === null || !(ambiguous || effort.keepsAllResults))
      return run(payload, context);
    // Zod would take the second visit to an object that is still being checked for a cycle, and let it pass.
    if (context.async && !context.isTree) effort.keepsAllResults = true;
    effort.results ??= new Map();
    const known = effort.results.get(run) ?? new Map<object, Awaitable<Parsed>>();
    if (known.size === 0) effort.results.set(run, known);
    let result = known.get(value);
    if (!result) {
      const givesUp = ambiguous && isSpent(effort);
      result = givesUp ? { value: undefined, issues: [cutShort()] } : run({ value, issues: [] }, context);
      known.set(value, result);
    }
    return result instanceof Promise ? result.then((settled) => copyInto(payload, settled)) : copyInto(payload, result);
  };
}
