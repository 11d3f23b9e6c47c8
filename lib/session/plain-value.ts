/** A stored value, as one request has read it. */
export interface Reading {
  readonly value: unknown;
  /** True only if the value is sure to be as it was read, so that it need not be encoded to find out. */
  isIntact(): boolean;
}

/** In devalue's format, a value is a list of its parts, the root first. A part refers to its members by their places. */
type Part = string | number | boolean | null | DatePart | number[] | Record<string, number>;
type DatePart = ['Date', iso: string];
type Container = Record<string, unknown>;

/** The place that stands for undefined. Lower ones stand for holes and special numbers. */
const UNDEFINED = -1;

function isDate(part: Part): part is DatePart {
  return Array.isArray(part) && part[0] === 'Date';
}

function isPlace(place: unknown, parts: readonly Part[]): place is number {
  return typeof place === 'number' && place >= UNDEFINED && place < parts.length;
}

function memberAt(members: readonly unknown[], place: number): unknown {
  return place === UNDEFINED ? undefined : members[place];
}

/** Puts into each object or array its members. False if there is a part of another type, which starts with its name. */
function link(parts: readonly Part[], members: readonly unknown[]): boolean {
  return parts.every((part, index) => {
    if (typeof part !== 'object' || part === null || isDate(part)) return true;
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

/** Whether a date has its time still, and an object or array the very members that it was given, in their order. */
function isAsLinked(part: Part, member: unknown, members: readonly unknown[]): boolean {
  if (typeof part !== 'object' || part === null) return true;
  if (isDate(part)) return Object.is((member as Date).getTime(), Date.parse(part[1]));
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
  if (isDate(part)) return new Date(part[1]);
  return Array.isArray(part) ? [] : {};
}

const always = () => true;

/** Reads a value made of objects, arrays, dates and JSON's primitives alone, as most are. Undefined for any other. */
export function readPlain(parsed: unknown): Reading | undefined {
  if (!Array.isArray(parsed) || parsed.length === 0) return undefined;
  const parts = parsed as Part[];
  const [root] = parts;
  if (typeof root !== 'object') return { value: root, isIntact: always };
  const members = parts.map(unlinked);
  if (!link(parts, members)) return undefined;
  return { value: members[0], isIntact: () => parts.every((part, index) => isAsLinked(part, members[index], members)) };
}
