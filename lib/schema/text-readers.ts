import type { FieldNode } from './field-tree.js';
import type { Formatter } from './formatters.js';
import { checksOf, coreOf, type Parsed, pipeToBooleanOf, type Schema, wordForFalse } from './inspect.js';
import { accepts } from './parsers.js';
import type { FieldReader, FormatterScope, Reading } from './reading.js';
import { isFreeText, isIsoText, type Scalar } from './scalars.js';
import { usualSpelling } from './spellings.js';

function fileMismatch(file: File, reading: Reading): unknown {
  return reading.mismatch(file.name, ['notFile']);
}

function isFile(value: unknown): value is File {
  return typeof value !== 'string';
}

/** A checkbox and its hidden field come in either order, and the box is ticked if one of them says so. */
function tickedAmong(texts: readonly string[], parse: (text: string) => unknown): string {
  const given = texts.filter((text) => text.trim());
  return given.find((text) => parse(text.trim()) === true) ?? given[0] ?? '';
}

/** Makes one text of several. For a string they are joined with commas, as in Spring. */
function planJoining(schema: Schema): (texts: readonly string[]) => string {
  if (wordForFalse(schema) === undefined) return (texts) => texts.join(',');
  const stringbool = pipeToBooleanOf(schema) as Schema;
  const parse = (value: string) => (stringbool._zod.run({ value, issues: [] }, { async: false }) as Parsed).value;
  return (texts) => tickedAmong(texts, parse);
}

export function stringReader(schema: Schema): FieldReader {
  const join = planJoining(schema);
  const isIso = isIsoText(coreOf(schema));
  let acceptsEmpty: boolean | undefined;
  return {
    holdsCommas: isFreeText(coreOf(schema)),
    read({ values }, reading) {
      const file = values.find(isFile);
      if (file) return fileMismatch(file, reading);
      if (values.length === 0) return undefined;
      const text = values.length === 1 ? (values[0] as string) : join(values as string[]);
      if (text.trim()) return isIso ? usualSpelling(text) : text;
      acceptsEmpty ??= accepts(schema, '');
      return acceptsEmpty || (text && accepts(schema, text)) ? text : undefined;
    },
  };
}

export function scalarReader({ parse, expected, expectedFor, holdsCommas, isCheckbox }: Scalar): FieldReader {
  return {
    holdsCommas,
    read({ values }, reading) {
      const isPair = isCheckbox && values.length > 1 && !values.some(isFile);
      const value = isPair ? tickedAmong(values as string[], parse) : values[0];
      if (typeof value !== 'string') return value && fileMismatch(value, reading);
      const text = value.trim();
      const parsed = parse(text);
      if (parsed !== undefined || !text) return parsed;
      const usual = usualSpelling(text);
      return (usual === text ? undefined : parse(usual)) ?? reading.mismatch(value, expectedFor?.(usual) ?? expected);
    },
  };
}

/** For a user's formatter, which signals bad text by throwing. */
export function formattedReader(formatter: Formatter<unknown>): FieldReader {
  const parse = (text: string, { name }: FieldNode, { locale, onFailure }: FormatterScope) => {
    try {
      return formatter.parse(text, { locale });
    } catch (error) {
      onFailure?.(error, name);
      return undefined;
    }
  };
  return {
    read(node, reading) {
      const [value] = node.values;
      if (typeof value !== 'string') return value && fileMismatch(value, reading);
      if (!value.trim()) return undefined;
      const parsed = reading.mayFormat
        ? parse(value.trim(), node, reading.formatterScope as FormatterScope)
        : undefined;
      return parsed ?? reading.refuseFormat(value);
    },
  };
}

export function nullReader(): FieldReader {
  return {
    read: ({ values: [value = ''] }, reading) => (value === '' ? null : reading.mismatch(String(value), ['empty'])),
  };
}

/** `.mime(['text/csv'])` compares whole types, and would refuse `text/csv; charset=utf-8`. */
export function planFileType(schema: Schema): (file: File) => File {
  const allowed = checksOf(coreOf(schema)).flatMap(({ _zod: { def } }) => (def as { mime?: string[] }).mime ?? []);
  return (file) => {
    const type = file.type.split(';', 1)[0]?.trim() ?? '';
    const needsBareType = !allowed.includes(file.type) && allowed.includes(type);
    return needsBareType ? new File([file], file.name, { type, lastModified: file.lastModified }) : file;
  };
}

export function fileReader(schema: Schema): FieldReader {
  const withAllowedType = planFileType(schema);
  return {
    holdsCommas: true,
    read({ values }, reading) {
      const value = values.find((candidate) => candidate !== '');
      return typeof value === 'string' ? reading.mismatch(value, ['file']) : value && withAllowedType(value);
    },
  };
}

/** For `z.any()`, `z.custom()` and `z.preprocess()`, which say nothing of the input they want. */
export function rawReader(): FieldReader {
  return { holdsCommas: true, read: ({ values }) => (values.length > 1 ? [...values] : values[0]) };
}
