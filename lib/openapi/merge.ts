// OpenAPI has one operation for a path and a method, where a dispatcher may have several handlers.

import { appendTo } from '../support/collections.js';
import type { Content, JsonSchema, Parameter, Signature } from './model.js';

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, [T, ...T[]]> {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) appendTo<string, T>(groups, keyOf(item), item);
  return groups;
}

export function anyOf(schemas: readonly JsonSchema[]): JsonSchema {
  const distinct = [...new Map(schemas.map((schema) => [JSON.stringify(schema), schema])).values()];
  return distinct.length > 1 ? { anyOf: distinct } : (distinct[0] ?? {});
}

/** Joins lists of which a request meets one. A value is required only if every list requires it. */
export function eitherOf<T extends { required: boolean; schema: JsonSchema }>(
  lists: readonly (readonly T[])[],
  keyOf: (value: T) => string,
): T[] {
  return [...groupBy(lists.flat(), keyOf).values()].map((same) => ({
    ...same[0],
    required: same.filter(({ required }) => required).length >= lists.length,
    schema: anyOf(same.map(({ schema }) => schema)),
  }));
}

function parameterKey(parameter: Parameter): string {
  return `${parameter.in} ${parameter.in === 'header' ? parameter.name.toLowerCase() : parameter.name}`;
}

function mergeTables<T>(tables: readonly Record<string, T>[], merge: (same: [T, ...T[]]) => T): Record<string, T> {
  const groups = groupBy(tables.flatMap(Object.entries<T>), ([key]) => key);
  return Object.fromEntries(
    [...groups].map(([key, [[, first], ...others]]) => [key, merge([first, ...others.map(([, value]) => value)])]),
  );
}

function mergeContent(contents: readonly Content[]): Content {
  return mergeTables(contents, (same) => ({ ...same[0], schema: anyOf(same.map(({ schema }) => schema)) }));
}

export function mergeResponses(tables: readonly Signature['responses'][]): Signature['responses'] {
  return mergeTables(tables, (same) => {
    const contents = same.flatMap(({ content }) => (content ? [content] : []));
    const description = [...new Set(same.map((response) => response.description))].join('\n\n');
    return { description, content: contents.length > 0 ? mergeContent(contents) : undefined };
  });
}

export function mergeSignatures(signatures: readonly Signature[]): Signature {
  const bodies = signatures.flatMap(({ requestBody }) => requestBody ?? []);
  const required = signatures.every(({ requestBody }) => requestBody?.required);
  const parameterLists = signatures.map(({ parameters }) => parameters);
  return {
    parameters: eitherOf(parameterLists, parameterKey),
    requestBody:
      bodies.length > 0 ? { required, content: mergeContent(bodies.map(({ content }) => content)) } : undefined,
    responses: mergeResponses(signatures.map(({ responses }) => responses)),
  };
}
