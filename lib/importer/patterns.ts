import { PathPattern } from '../http/path/path-pattern.js';
import { parseUrlPattern, type UrlPattern } from '../servlet/url-pattern.js';
import { accepted, Untranslatable } from './report.js';
import { resolved } from './values.js';

function decoded(pattern: string): string {
  try {
    return decodeURIComponent(pattern);
  } catch {
    return pattern;
  }
}

/** Undefined if it is not `/exact`, `/prefix/*`, `*.extension`, `/` or empty. Like Tomcat, it decodes `%20`. */
export function urlPatternOf(text: string): UrlPattern | undefined {
  try {
    return parseUrlPattern(decoded(resolved(text)), '');
  } catch {
    return undefined;
  }
}

/** The folder that all of a pattern's paths are in, without a closing slash. */
export function folderOf(pattern: string): string {
  const fixed = `/${pattern}`.replace(/\/+/g, '/').replace(/[*?{}$#%&].*/s, '');
  return fixed.slice(0, fixed.lastIndexOf('/'));
}

/** An Ant pattern as a path pattern. Within a segment, Ant's `**` is only a `*`. */
export function pathPatternOf(ant: string): PathPattern {
  const segments = resolved(ant).replace(/\/+/g, '/').split('/');
  const source = segments.map((segment) => (segment === '**' ? segment : segment.replace(/\*+/g, '*'))).join('/');
  const pattern = source.replace(/(?:\/\*\*)+$/, '/**');
  if (/(?:^|\/)\*\*\//.test(pattern)) throw new Untranslatable(`"${ant}" has ** before its end`);
  return accepted(() => new PathPattern(ant.includes(':') ? ant : pattern, 'the XML'));
}
