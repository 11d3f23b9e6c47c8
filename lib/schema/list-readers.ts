import { FieldNode, type FieldValue } from './field-tree.js';
import type { FieldReader, Reading } from './reading.js';
import type { Mismatch } from './stand-ins.js';

const INDEX = /^(?:0|[1-9]\d{0,14})$/;
/** A list of lists can be read from one repeated name; beyond that, a schema that contains itself would never end. */
const MAX_SPLITS = 2;

const MAX_PIECES = 10_000;

/** How the rows of one list are read. */
export interface RowPlan {
  readonly reader: FieldReader;
  /** Gives the input for a blank row, if the list can have one. Other lists leave it out. */
  readonly blank?: (reading: Reading) => unknown;
  /** Gives the input for a row of the base that the request does not mention. */
  readonly untouched?: (base: unknown, reading: Reading) => unknown;
}

/** The nodes for the values of a repeated name, or the mismatch if a lone value has too many pieces. */
function elementsOf(node: FieldNode, splits: boolean, reading: Reading, keepsBlank = false): FieldNode[] | Mismatch {
  const lone = node.values.length === 1 ? node.values[0] : undefined;
  if (lone === '' && !(keepsBlank && node.isRow)) return [];
  let values: readonly FieldValue[] = node.values;
  if (splits && typeof lone === 'string' && lone.includes(',')) {
    values = lone.split(',', MAX_PIECES + 1).map((piece) => piece.trim());
    if (values.length > MAX_PIECES) return reading.mismatch(lone, ['tooMany', MAX_PIECES]);
    if (!reading.takePieces(values.length)) return reading.mismatch(lone, ['tooComplex']);
  } else if (splits && typeof lone === 'string') values = [lone.trim()];
  return values.map((value) => new FieldNode(node.name, [value], node.splits + 1));
}

/** The submitted indexes in order, or undefined if a name has something else between its brackets. */
function indexesOf({ children, splits }: FieldNode): number[] | undefined {
  const keys = [...(children?.keys() ?? [])];
  const isList = splits < MAX_SPLITS && keys.every((key) => INDEX.test(key));
  return isList ? keys.map(Number).sort((a, b) => a - b) : undefined;
}

function notAList(node: FieldNode, reading: Reading): Mismatch {
  return reading.mismatch(node.values.join(), ['rows', `${node.name}[0]`]);
}

export function listReader({ reader, blank, untouched }: RowPlan, splitsCommas: boolean): FieldReader {
  const splits = splitsCommas || !reader.holdsCommas;
  const addRow = (rows: unknown[], node: FieldNode, reading: Reading, base?: unknown): boolean => {
    const value = reader.read(node, reading, base);
    if (value === undefined && !blank) return false;
    rows.push(value === undefined ? blank?.(reading) : value);
    return true;
  };
  // Gaps between indexes close up, so that no index can make a list larger than the request.
  const readIndexed = (node: FieldNode, submitted: readonly number[], reading: Reading, base: readonly unknown[]) => {
    const rows: unknown[] = [];
    node.indexes = [];
    for (const index of base.length > 0 ? new Set([...base.keys(), ...submitted]) : submitted) {
      const child = node.children?.get(String(index));
      if (!child && base[index] === undefined && !blank) continue;
      if (!child) rows.push(untouched ? untouched(base[index], reading) : base[index]);
      if (!child || addRow(rows, child, reading, base[index])) node.indexes.push(String(index));
    }
    return rows;
  };
  return {
    holdsCommas: true,
    read(node, reading, base) {
      const submitted = indexesOf(node);
      if (!submitted) return notAList(node, reading);
      const repeated = elementsOf(node, splits, reading, blank !== undefined);
      if (!Array.isArray(repeated)) return repeated;
      const rows = node.children ? readIndexed(node, submitted, reading, Array.isArray(base) ? base : []) : [];
      for (const element of repeated) addRow(rows, element, reading);
      return rows;
    },
  };
}

export function setReader(list: FieldReader): FieldReader {
  return {
    holdsCommas: true,
    read(node, reading) {
      const elements = list.read(node, reading);
      return Array.isArray(elements) ? new Set(elements) : elements;
    },
  };
}

export function tupleReader(leading: readonly RowPlan[], others: RowPlan, splitsCommas: boolean): FieldReader {
  const splits = splitsCommas || !leading.some(({ reader }) => reader.holdsCommas);
  return {
    holdsCommas: true,
    read(node, reading) {
      const submitted = indexesOf(node);
      if (!submitted) return notAList(node, reading);
      if (node.children) node.indexes = [...new Set([...leading.keys(), ...submitted])].map(String);
      const nodes = node.indexes?.map((index) => node.children?.get(index)) ?? elementsOf(node, splits, reading);
      if (!Array.isArray(nodes)) return nodes;
      return nodes.map((child, index) => {
        const { reader, blank } = leading[index] ?? others;
        const value = child && reader.read(child, reading);
        return value === undefined ? blank?.(reading) : value;
      });
    },
  };
}
