import { FieldNode, type FieldValue } from './field-tree.js';
import { mismatch } from './stand-ins.js';
import type { FieldReader } from './text-readers.js';

const INDEX = /^(?:0|[1-9]\d{0,14})$/;
/** A list of lists can be read from one repeated name; beyond that, a schema that contains itself would never end. */
const MAX_SPLITS = 2;

const MAX_PIECES = 10_000;

function hasTooManyPieces({ values: [first] }: FieldNode): boolean {
  return (
    typeof first === 'string' && first.length >= MAX_PIECES && first.split(',', MAX_PIECES + 1).length > MAX_PIECES
  );
}

function elementsOf(node: FieldNode, splits: boolean): FieldNode[] {
  const lone = node.values.length === 1 ? node.values[0] : undefined;
  if (lone === '') return [];
  const values: readonly FieldValue[] =
    splits && typeof lone === 'string' ? lone.split(',').map((piece) => piece.trim()) : node.values;
  return values.map((value) => new FieldNode(node.name, [value], node.splits + 1));
}

/** The submitted indexes in order, or undefined if a name has something else between its brackets. */
function indexesOf(node: FieldNode): number[] | undefined {
  const keys = [...(node.children?.keys() ?? [])];
  return keys.every((key) => INDEX.test(key)) ? keys.map(Number).sort((a, b) => a - b) : undefined;
}

function notAList(node: FieldNode): unknown {
  return mismatch(node.values.join(), `a list whose rows are numbered, like ${node.name}[0]`);
}

/** @param untouched gives the input for a row of the base that the request does not mention */
export function listReader(
  element: FieldReader,
  splitsCommas: boolean,
  untouched: (base: unknown) => unknown,
): FieldReader {
  const splits = splitsCommas || !element.holdsCommas;
  // Gaps between indexes close up, so that no index can make a list larger than the request.
  const readIndexed = (node: FieldNode, submitted: readonly number[], base: readonly unknown[]) => {
    const elements: unknown[] = [];
    node.indexes = [];
    for (const index of new Set([...base.keys(), ...submitted])) {
      const child = node.children?.get(String(index));
      const value = child ? element.read(child, base[index]) : untouched(base[index]);
      if (value === undefined) continue;
      elements.push(value);
      node.indexes.push(String(index));
    }
    return elements;
  };
  return {
    holdsCommas: true,
    read(node, base) {
      const submitted = indexesOf(node);
      if (!submitted || node.splits >= MAX_SPLITS) return notAList(node);
      if (splits && hasTooManyPieces(node)) return mismatch(String(node.values[0]), `at most ${MAX_PIECES} values`);
      const repeated = elementsOf(node, splits).map((item) => element.read(item));
      const indexed = node.children ? readIndexed(node, submitted, Array.isArray(base) ? base : []) : [];
      return [...indexed, ...repeated.filter((value) => value !== undefined)];
    },
  };
}

export function setReader(list: FieldReader): FieldReader {
  return {
    holdsCommas: true,
    read(node) {
      const elements = list.read(node);
      return Array.isArray(elements) ? new Set(elements) : elements;
    },
  };
}

export function tupleReader(leading: readonly FieldReader[], others: FieldReader, splitsCommas: boolean): FieldReader {
  const splits = splitsCommas || !leading.some((reader) => reader.holdsCommas);
  return {
    holdsCommas: true,
    read(node) {
      const submitted = indexesOf(node);
      if (!submitted || node.splits >= MAX_SPLITS) return notAList(node);
      if (node.children) node.indexes = [...new Set([...leading.keys(), ...submitted])].map(String);
      const nodes = node.indexes?.map((index) => node.children?.get(index)) ?? elementsOf(node, splits);
      return nodes.map((child, index) => child && (leading[index] ?? others).read(child));
    },
  };
}
