import type { ServletHolder } from '../container/servlet-holder.js';
import type { ServletMappings } from '../container/servlet-mappings.js';
import type { PathPattern } from '../http/path/path-pattern.js';
import { canonicalPath, unescapeSegment } from '../http/path/request-path.js';
import { freeName } from './components.js';
import type { JsonSchema } from './model.js';

export interface TemplateVariable {
  readonly name: string;
  /** What the pattern itself asks of the value. */
  readonly constraints: JsonSchema;
  readonly description?: string;
}

/** A path as OpenAPI writes it. */
export interface PathTemplate {
  readonly text: string;
  /** The pattern that it was made from, within the context path. */
  readonly pattern: string;
  readonly variables: readonly TemplateVariable[];
}

const VARIABLE_OR_WILDCARD = /\{([^:}]+)(?::((?:\\.|[^{}\\]|\{(?:\\.|[^{}\\])*\})+))?\}|[*?]/gs;

function encodeLiteral(text: string): string {
  return encodeURIComponent(text).replace(/%(?:24|26|2B|2C|3A|3B|3D|40)/g, decodeURIComponent);
}

/** OpenAPI has no wildcards, so each becomes a variable. */
function templateOf(pattern: PathPattern, prefix: string): PathTemplate {
  const variables: TemplateVariable[] = [];
  const unused = (base: string) =>
    freeName([base], (name) => pattern.variables.includes(name) || variables.some((taken) => taken.name === name));
  const add = (variable: TemplateVariable) => `{${variables[variables.push(variable) - 1]?.name}}`;
  const convert = (source: string) => {
    let text = '';
    let end = 0;
    for (const { 0: found, 1: name = unused('wildcard'), 2: regex, index } of source.matchAll(VARIABLE_OR_WILDCARD)) {
      const constraints = found === '?' ? { minLength: 1, maxLength: 1 } : { pattern: regex && `^(?:${regex})$` };
      text += encodeLiteral(source.slice(end, index)) + add({ name, constraints });
      end = index + found.length;
    }
    return text + encodeLiteral(source.slice(end));
  };
  const segments = [
    ...prefix.split('/').map((segment) => encodeLiteral(unescapeSegment(segment))),
    ...pattern.segments.map(({ source }) => convert(source)),
  ];
  if (pattern.rest) {
    const description = 'The rest of the path, which may have several segments';
    segments.push(add({ name: pattern.rest.name ?? unused('path'), constraints: {}, description }));
  }
  return { text: segments.join('/'), pattern: prefix + pattern.source, variables };
}

/** Where a servlet's pattern is within the context path: once for each of the servlet's mappings that leads to it. */
export function templatesOf(pattern: PathPattern, holder: ServletHolder, mappings: ServletMappings): PathTemplate[] {
  const templates = (holder.options?.patterns ?? []).flatMap(({ kind, text }) => {
    const prefix = kind === 'prefix' ? text : '';
    const template = templateOf(pattern, prefix);
    const canonical = canonicalPath(template.text) as string;
    // A closing variable can hold the extension that the servlet is mapped to.
    const match = mappings.match(kind === 'extension' && canonical.endsWith('}') ? canonical + text : canonical);
    return match.holder === holder && (match.prefix ?? '') === prefix ? [template] : [];
  });
  return [...new Map(templates.map((template) => [template.text, template])).values()];
}

/** Equal for two templates that differ only in the names of their variables, which OpenAPI takes for one path. */
export function shapeOf({ text }: PathTemplate): string {
  return text.replace(/\{[^}]*\}/g, '{}');
}
