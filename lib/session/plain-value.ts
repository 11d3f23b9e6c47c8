/** A stored value, as one request has read it. */
export interface Reading {
  readonly value: unknown;
  /** True only if the value is sure to be as it was read, so that it need not be encoded to find out. */
  isIntact(): boolean;
}

/** In devalue's format, a value is a list of its parts, the root first. A part refers to its members by their places. */
type Part = string | number | boolean | null | number[] | Record<string, number>;
type Container = Record<string, unknown>;

/** The place that stands for undefined. Lower ones stand for holes and special numbers. */
const UNDEFINED = -1;

function isPlace(place: unknown, parts: readonly Part[]): place is number {
  return typeof place === 'number' && place >= UNDEFINED && place < parts.length;
}

function memberAt(members: readonly unknown[], place: number): unknown {
  return place === UNDEFINED ? undefined : members[place];
}

/** Puts into each object or array its members. False if there is a part of another type, which starts with its name. */
function link(parts: readonly Part[], members: readonly unknown[]): boolean {
  return parts.every((part, index) => {
    if (typeof part !== 'object' || part === null) return true;
    if (Array.isArray(part)) {
      if (!part.every((place) => isPlace(place, parts))) return false;
      for (const place of part) (members[index] as unknown[]).push(memberAt(members, place));
      return true;
    }
    for (const key of Object.keys(part)) {
      const place = part[key];
      if (key === '__proto__' || !isPlace(place, parts)) return false;
      (members[index] as Container)[key] = memberAt(members, place);
    }
    return true;
  });
}

/** Whether an object or array has the very members that it was given, in the same order, and no others. */
function isAsLinked(part: Part, member: unknown, members: readonly unknown[]): boolean {
  if (typeof part !== 'object' || part === null) return true;
  if (Array.isArray(part)) {
    const items = member as unknown[];
    return (
      items.length === part.length && part.every((place, index) => Object.is(items[index], memberAt(members, place)))
    );
  }
  const keys = Object.keys(part);
  const present = Object.keys(member as Container);
  const isSame = (key: string, index: number) =>
    present[index] === key && Object.is((member as Container)[key], memberAt(members, part[key] as number));
  return present.length === keys.length && keys.every(isSame);
}

function unlinked(part: Part): unknown {
  if (typeof part !== 'object' || part === null) return part;
  return Array.isArray(part) ? [] : {};
}

/** Reads a value made of objects, arrays and JSON's primitives alone, as most are. Undefined for any other. */
export function readPlain(parsed: unknown): Reading | undefined {
  if (!Array.isArray(parsed) || parsed.length === 0) return undefined;
  const parts = parsed as Part[];
  const members = parts.map(unlinked);
  if (!link(parts, members)) return undefined;
  return { value: members[0], isIntact: () => parts.every((part, index) => isAsLinked(part, members[index], members)) };
}
