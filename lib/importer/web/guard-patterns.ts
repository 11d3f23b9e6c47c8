import { type Code, literals } from '../output/code.js';
import { folderOf, urlPatternOf } from '../patterns.js';
import type { Report } from '../report.js';
import type { XmlElement } from '../xml/element.js';
import type { Servlets } from './servlets.js';

/** The patterns that cover all that a guard's may have covered, in any container. */
export function guardPatterns(
  elements: readonly XmlElement[],
  servlets: Servlets,
  report: Report,
): { patterns: string[]; notes: Code } {
  const prefixes = servlets.all.flatMap(({ patterns }) =>
    patterns.filter(({ kind, text }) => kind === 'prefix' && text),
  );
  const notes: Code = [];
  const patterns = elements.flatMap((element) => {
    const { text } = element;
    const pattern = urlPatternOf(text);
    if (!pattern || pattern.kind === 'default' || /\/\/|&\S+;/.test(text)) {
      const wider = `${folderOf(text)}/*`;
      const cause =
        text === '/' ? 'a container may take it for every path' : 'it is not /exact, /prefix/* or *.extension';
      notes.push(...report.guard(element, `The pattern ${text} is widened to ${wider}: ${cause}.`));
      return [wider];
    }
    // Under the mapping /admin/*, a dispatcher here takes /admin and /admin/ for the same path.
    const twin = prefixes.find((prefix) => pattern.kind === 'exact' && pattern.text.replace(/\/$/, '') === prefix.text);
    return twin ? [twin.source.slice(0, -2), twin.source.slice(0, -1)] : [pattern.source];
  });
  return { patterns: [...new Set(patterns)], notes };
}

export function urlLink(patterns: readonly string[]): Code {
  return patterns.length > 0 ? [`.addMappingForUrlPatterns(${literals(patterns)})`] : [];
}
