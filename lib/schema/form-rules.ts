// What a form's user should hear although zod, having met a field of the wrong type, does not say it.

import { type Awaitable, andThen, attempt, ignore, mapInOrder } from '../support/awaitable.js';
import { schemaAt, schemaAtPath } from './formatters.js';
import { MAX_ISSUES } from './guards/frames.js';
import {
  checksOf,
  coreOf,
  definitionOf,
  layersOf,
  narrowedTo,
  type Parsed,
  type Path,
  type RawIssue,
  type Schema,
} from './inspect.js';
import { ownMessageOf, type Violation } from './violations.js';

interface BrokenGroup {
  readonly schema: Schema;
  readonly path: Path;
  readonly value: object;
  readonly brokenKeys: Set<PropertyKey>;
}

/** The objects whose refinements zod skipped, because something inside them has no usable value. */
function brokenGroups(schema: Schema, { value, issues }: Parsed): BrokenGroup[] {
  const groups = new Map<unknown, BrokenGroup>();
  const addGroupsAround = (path: Path) => {
    let holder: Schema | undefined = schema;
    let held = value;
    for (const [depth, key] of path.entries()) {
      if (!holder || typeof held !== 'object' || held === null) return;
      holder = narrowedTo(holder, held);
      const group: BrokenGroup = groups.get(held) ?? {
        schema: holder,
        path: path.slice(0, depth),
        value: held,
        brokenKeys: new Set(),
      };
      groups.set(held, group);
      group.brokenKeys.add(String(key));
      holder = schemaAt(holder, key);
      held = Reflect.get(held, key);
    }
  };
  for (const issue of issues) if (issue.continue !== true) addGroupsAround(issue.path ?? []);
  return [...groups.values()];
}

function runRulesOf({ schema, path, value, brokenKeys }: BrokenGroup): Awaitable<RawIssue[][]> {
  // A rule outside a transform is about what that makes, which there is none of.
  const layers = layersOf(schema);
  const inside = layers.slice(layers.findLastIndex((layer) => definitionOf(layer).type === 'pipe') + 1);
  const skipped = inside.flatMap(checksOf).filter(({ _zod: { def } }) => def.check === 'custom' && !def.when);
  return mapInOrder(skipped, (check) => {
    let readsBrokenField = false;
    const guarded = new Proxy(value, {
      get(target, key) {
        if (!brokenKeys.has(key)) return Reflect.get(target, key);
        readsBrokenField = true;
        throw new Error('The rule reads a field that has no value');
      },
    });
    const payload = { value: guarded as never, issues: [] as RawIssue[] };
    const found = () =>
      readsBrokenField
        ? []
        : payload.issues.map((issue) => ({ ...issue, input: value, path: [...path, ...(issue.path ?? [])] }));
    return andThen(
      attempt(() => check._zod.check(payload), ignore),
      found as () => RawIssue[],
    );
  });
}

/** Runs the cross-field rules that zod skipped. One that reads a broken field cannot judge, and is left out. */
export function skippedRuleIssues(schema: Schema, parsed: Parsed): Awaitable<RawIssue[]> {
  // After so many errors, nobody knows which of the other fields are broken.
  if (parsed.issues.length >= MAX_ISSUES || parsed.issues.some((issue) => issue.isCutShort)) return [];
  return andThen(mapInOrder(brokenGroups(schema, parsed), runRulesOf), (issues) => issues.flat(2));
}

/** An empty field counts as absent, yet `z.string().min(1, 'Enter a name')` was written for just this case. */
export function withMessageForEmpty(violation: Violation, schema: Schema, bound: unknown): Violation {
  if (violation.code !== 'required' || violation.hasOwnMessage) return violation;
  const field = schemaAtPath(schema, violation.path, bound);
  if (!field || definitionOf(coreOf(field)).type !== 'string') return violation;
  const payload: Parsed = { value: '', issues: [] };
  attempt<unknown>(() => coreOf(field)._zod.run(payload, { async: true }), ignore);
  const message = payload.issues[0] && ownMessageOf(payload.issues[0]);
  return message === undefined ? violation : { ...violation, message, hasOwnMessage: true };
}
