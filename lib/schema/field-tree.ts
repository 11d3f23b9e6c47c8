export type FieldValue = string | File;

const NAME_START = /[^.[\]]+/y;
const NAME_STEP = /\.([^.[\]]+)|\['([^']*)'\]|\["([^"]*)"\]|\[([^\]]*)\]/y;

export interface NameStep {
  readonly key: string;
  /** Where the step ends in the name. */
  readonly end: number;
}

/**
 * Splits `items[0].name` into its steps, stopping once there are more than `maxSteps`. A malformed name has none.
 * @param firstLength the length of the first step, if that is known: it may then hold any character
 */
export function parseFieldName(name: string, maxSteps = Number.POSITIVE_INFINITY, firstLength = 0): NameStep[] {
  NAME_START.lastIndex = 0;
  if (firstLength === 0 && !NAME_START.test(name)) return [];
  let end = firstLength || NAME_START.lastIndex;
  const steps = [{ key: name.slice(0, end), end }];
  const length = name.endsWith('[]') ? name.length - 2 : name.length;
  while (end < length && steps.length <= maxSteps) {
    NAME_STEP.lastIndex = end;
    const match = NAME_STEP.exec(name);
    const key = match?.[1] ?? match?.[2] ?? match?.[3] ?? match?.[4];
    if (key === undefined) return [];
    end = NAME_STEP.lastIndex;
    steps.push({ key, end });
  }
  return steps;
}

const NO_VALUES: readonly FieldValue[] = [];

/** What was submitted under one name, and under the names that continue it. */
export class FieldNode {
  /** The name as it was submitted. */
  readonly name: string;
  values: readonly FieldValue[];
  children: Map<string, FieldNode> | undefined;
  /** Whether `_name` came along: the form has this field, even if the browser sent nothing for it. */
  marked = false;
  /** Whether it was sent as `name[]`, so that even a lone empty value is a row of a list. */
  isRow = false;
  /** For a list bound from indexed names: the submitted index behind each of its elements. */
  indexes: string[] | undefined;

  /** How many times a list has been taken apart to make this node. */
  readonly splits: number;
  #isBlank: boolean | undefined;
  #places: Map<string, number> | undefined;

  constructor(name = '', values = NO_VALUES, splits = 0) {
    this.splits = splits;
    this.name = name;
    this.values = values;
  }

  /** Whether its marker came, and nothing else. */
  get isOnlyMarked(): boolean {
    return this.marked && this.values.length === 0 && !this.children;
  }

  /** Whether all the fields under this name were left empty. */
  get isBlank(): boolean {
    this.#isBlank ??=
      this.values.every((value) => value === '') &&
      [...(this.children?.values() ?? [])].every(({ isBlank }) => isBlank);
    return this.#isBlank;
  }

  /** Where the row with this submitted index is in the bound list, or -1. Undefined if this is no such list. */
  placeOf(index: string): number | undefined {
    if (!this.indexes) return undefined;
    this.#places ??= new Map(this.indexes.map((submitted, place) => [submitted, place]));
    return this.#places.get(index) ?? -1;
  }

  find(keys: readonly string[]): FieldNode | undefined {
    return keys.reduce<FieldNode | undefined>((node, key) => node?.children?.get(key), this);
  }

  /** The name under which the value at a path of the bound object was submitted, or would have been. */
  nameAt(path: readonly PropertyKey[]): string {
    const [step, ...rest] = path;
    if (step === undefined || (typeof step === 'number' && !this.indexes && this.values.length > 0)) return this.name;
    const key = typeof step === 'number' ? (this.indexes?.[step] ?? String(step)) : String(step);
    return this.children?.get(key)?.nameAt(rest) ?? joinPath(path, this.name);
  }
}

export function joinPath(path: readonly PropertyKey[], prefix = ''): string {
  return path.reduce<string>((name, step) => {
    if (typeof step === 'number' || /[.[\]]/.test(String(step))) return `${name}[${String(step)}]`;
    return name ? `${name}.${String(step)}` : String(step);
  }, prefix);
}
