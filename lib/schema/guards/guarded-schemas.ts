// Zod does all the judging. It is given a copy of the user's schema, with guards between those parts of it whose work a
// client can multiply. The copy is made as inputs reach it, and shares every part that needs no guard.

import type { $ZodObjectDef } from 'zod/v4/core';
import { definitionOf, innerOf, mayContain, mayRecur, type Schema } from '../inspect.js';
import { isAmbiguous, oncePerObject } from './choices.js';
import { copyForTrees, copyWith, onFirstUse, runOf, withRun } from './copies.js';
import { asContainer, asKey, asMember, type ParseContext, type Run } from './frames.js';
import { intersect } from './intersections.js';
import { guardedChecks, hasPropertyChecks } from './property-checks.js';
import { entryByEntry, hasTextKeys } from './records.js';
import { inSlicesIfLarge } from './slices.js';

/** What is particular to inputs from one source, such as JSON. */
export interface InputKind {
  /** Whether `adapt` changes what this schema does. */
  concerns(schema: Schema): boolean;
  adapt(schema: Schema, run: Run): Run;
  /** Whether `adapt` is what made this value. */
  isConverted?(value: unknown): boolean;
  /** Further changes to the definition of the schema's copy. */
  changes?(schema: Schema, guard: (nested: Schema) => Schema): object | undefined;
}

const CONTAINERS = ['array', 'set', 'map', 'record', 'tuple'];

function hasOpenMembers(schema: Schema): boolean {
  const definition = definitionOf(schema);
  if (definition.type !== 'object') return CONTAINERS.includes(definition.type);
  const others = definition.catchall && definitionOf(definition.catchall).type;
  return (others !== undefined && !['never', 'unknown', 'any'].includes(others)) || mayRecur(schema);
}

function isOpenEnded(schema: Schema): boolean {
  return hasOpenMembers(schema) || definitionOf(schema).type === 'intersection';
}

/** What a transform gives may contain itself, whatever it was made of. */
function forAnyGraph(schema: Schema): Schema {
  if (!mayRecur(schema)) return schema;
  return withRun(schema, (payload, context) => schema._zod.run(payload, { ...context, isTree: false } as ParseContext));
}

/** The guarded copies of schemas, for one kind of input. */
export class GuardedSchemas {
  readonly #kind: InputKind | undefined;
  /** For the second half of a pipe, whose input comes from the first. */
  readonly #plain: GuardedSchemas;
  readonly #copies = new WeakMap<Schema, Schema>();

  constructor(kind?: InputKind, plain?: GuardedSchemas) {
    this.#kind = kind;
    this.#plain = plain ?? this;
  }

  /** The schema itself, if it needs no guard. */
  readonly guard = (schema: Schema): Schema => {
    let copy = this.#copies.get(schema);
    if (!copy) {
      const needsGuard = (nested: Schema) =>
        isOpenEnded(nested) || hasPropertyChecks(nested) || this.#kind?.concerns(nested) === true;
      const isGuarded = mayRecur(schema) || mayContain(schema, needsGuard);
      copy = isGuarded
        ? withRun(
            schema,
            onFirstUse(() => this.#build(schema)),
          )
        : schema;
      this.#copies.set(schema, copy);
    }
    return copy;
  };

  #run(schema: Schema): Run {
    const guarded = this.guard(schema);
    return guarded === schema ? runOf(schema) : guarded._zod.run;
  }

  #build(schema: Schema): Run {
    const { type } = definitionOf(schema);
    const checks = hasPropertyChecks(schema) && guardedChecks(schema, this.#plain.guard);
    let run = this.#parser(checks ? copyWith(schema, { checks }) : schema);
    if (hasOpenMembers(schema)) run = asContainer(run);
    if ((type === 'union' || isOpenEnded(schema)) && mayRecur(schema)) run = oncePerObject(run, isAmbiguous(schema));
    return this.#kind?.adapt(schema, run) ?? run;
  }

  #parser(schema: Schema): Run {
    const definition = definitionOf(schema);
    if (definition.type === 'intersection') {
      const isConverted = this.#kind?.isConverted ?? (() => false);
      return intersect(schema, this.#run(definition.left), this.#run(definition.right), isConverted);
    }
    const children = this.#children(schema);
    if (!children) return runOf(schema);
    const changes = { ...children, ...this.#kind?.changes?.(schema, this.guard) };
    if (!hasOpenMembers(schema)) return runOf(copyWith(schema, changes));
    const forGraphs = onFirstUse(() => inSlicesIfLarge(copyWith(schema, changes)));
    const forTrees = onFirstUse(() => inSlicesIfLarge(copyForTrees(schema, changes)));
    const run: Run = (payload, context) => (context.isTree ? forTrees : forGraphs)(payload, context);
    if (!hasTextKeys(schema)) return run;
    const byEntry = onFirstUse(() => entryByEntry(copyForTrees(schema, changes)));
    return (payload, context) => (context.isTree && !context.async ? byEntry : run)(payload, context);
  }

  /** The schemas in a definition, guarded. */
  #children(schema: Schema): object | undefined {
    const member = (nested: Schema) => withRun(nested, asMember(this.#run(nested)));
    const definition = definitionOf(schema);
    switch (definition.type) {
      case 'object':
        return this.#membersOf(definition, hasOpenMembers(schema) ? member : this.guard);
      case 'array':
        return { element: member(definition.element) };
      case 'set':
        return { valueType: member(definition.valueType) };
      case 'map':
      case 'record': {
        const { keyType, valueType } = definition;
        const isFixed = definition.type === 'record' && keyType._zod.values;
        const key = isFixed ? keyType : withRun(keyType, asKey(this.#plain.#run(keyType)));
        return { keyType: key, valueType: member(valueType) };
      }
      case 'tuple':
        return { items: definition.items.map(member), rest: definition.rest && member(definition.rest) };
      case 'union':
        return { options: definition.options.map(this.guard) };
      case 'pipe':
        return { in: this.guard(definition.in), out: forAnyGraph(this.#plain.guard(definition.out)) };
      case 'lazy':
        return { getter: () => this.guard(innerOf(schema) as Schema), _cachedInner: undefined };
      default:
        return 'innerType' in definition ? { innerType: this.guard(definition.innerType) } : undefined;
    }
  }

  #membersOf({ shape, catchall }: $ZodObjectDef, guard: (nested: Schema) => Schema): object {
    const members = Object.entries(shape).map(([key, nested]) => [key, guard(nested)]);
    return { shape: { ...shape, ...Object.fromEntries(members) }, catchall: catchall && guard(catchall) };
  }
}
