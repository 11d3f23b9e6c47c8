// Zod makes its promises for all the members of a container at once, which for a million of them ends the process. So
// where a rule may be asynchronous, a large container is given to it a slice at a time. So is every large list, which
// is cheap to cut, and can then be left at the first slice that has issues enough.

import { andThen, firstOf } from '../../support/awaitable.js';
import { isPlainObject } from '../../support/classes.js';
import { checksOf, definitionOf, type Parsed, type Schema } from '../inspect.js';
import { checksAround, copyWith, onFirstUse, runOf } from './copies.js';
import { cutShort } from './effort.js';
import { asContainer, type Run } from './frames.js';

const SLICE = 4096;

/** Takes one kind of container apart, and puts it together. */
interface Slicer {
  /** Its rows, entries or keys; undefined if the input is of another kind. */
  itemsOf(input: unknown): readonly unknown[] | undefined;
  make(items: readonly never[], input: never): unknown;
  append(output: never, part: never): void;
}

function groupSlicer(declared: readonly string[]): Slicer {
  return {
    itemsOf(input) {
      if (!isPlainObject(input)) return undefined;
      const keys = Object.keys(input);
      if (declared.length === 0 || keys.length <= SLICE) return keys;
      return [...new Set([...declared.filter((key) => Object.hasOwn(input, key)), ...keys])];
    },
    make: (keys: readonly string[], input: Record<string, unknown>) =>
      Object.fromEntries(keys.map((key) => [key, input[key]])),
    append: (output: object, part: object) => void Object.assign(output, part),
  };
}

function slicerFor(schema: Schema): Slicer | undefined {
  const definition = definitionOf(schema);
  if (definition.type === 'object') return definition.catchall && groupSlicer(Object.keys(definition.shape));
  if (definition.type === 'record') return definition.keyType._zod.values ? undefined : groupSlicer([]);
  if (definition.type === 'set' || definition.type === 'map') {
    const Collection = (definition.type === 'set' ? Set : Map) as MapConstructor;
    return {
      itemsOf: (input) => (input instanceof Collection && input.size > SLICE ? [...input] : undefined),
      make: (items) => new Collection(items),
      append: (output: Set<unknown> | Map<unknown, unknown>, part: Map<unknown, unknown>) =>
        part.forEach((value, key) => void (output instanceof Set ? output.add(value) : output.set(key, value))),
    };
  }
  if (definition.type === 'tuple' && !definition.rest) return undefined;
  return {
    itemsOf: (input) => (Array.isArray(input) ? input : undefined),
    make: (rows) => rows,
    append: (output: unknown[], rows: unknown[]) => void output.push(...rows),
  };
}

/** A container that is too large is refused for that, before any rule has run for its members. */
function exceedsMaximum(schema: Schema, payload: Parsed, size: number): boolean {
  const limit = checksOf(schema).find(({ _zod: { def } }) => size > Number(Reflect.get(def, 'maximum')));
  limit?._zod.check(payload as never);
  if (limit) Object.assign(payload.issues.at(-1) ?? {}, { continue: false, schema });
  return limit !== undefined;
}

function planSlices(schema: Schema, { itemsOf, make, append }: Slicer): Run {
  const first = asContainer(runOf(copyWith(schema, { checks: [] })));
  const others = asContainer(runOf(copyWith(schema, { checks: [], items: [], shape: {} })));
  return checksAround(schema, (payload, context) => {
    const input = payload.value as never;
    const items = itemsOf(input) as readonly never[];
    payload.value = make([], input);
    const starts = Array.from({ length: Math.ceil(items.length / SLICE) }, (_, index) => index * SLICE);
    const ended = firstOf(starts, (start) => {
      if (context.frame?.isFull) return payload.issues.push(cutShort());
      const slice = { value: make(items.slice(start, start + SLICE), input), issues: [] };
      const inSlice = context.sharedInput === input ? { ...context, sharedInput: slice.value } : context;
      return andThen((start === 0 ? first : others)(slice, inSlice), ({ value, issues }) => {
        append(payload.value as never, value as never);
        if (Array.isArray(input)) for (const { path } of issues) if (typeof path?.[0] === 'number') path[0] += start;
        payload.issues.push(...issues);
        return undefined;
      });
    });
    return andThen(ended, () => payload);
  });
}

/** Runs a container, whose members are guarded. */
export function inSlicesIfLarge(schema: Schema): Run {
  const [whole, slicer] = [runOf(schema), slicerFor(schema)];
  if (!slicer) return whole;
  const isList = definitionOf(schema).type === 'array';
  const sliced = onFirstUse(() => planSlices(schema, slicer));
  return (payload, context) => {
    const size = ((context.async || isList) && slicer.itemsOf(payload.value)?.length) || 0;
    if (size <= SLICE) return whole(payload, context);
    return exceedsMaximum(schema, payload, size) ? payload : sliced(payload, context);
  };
}
