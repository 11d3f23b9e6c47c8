import { escapeSegment, isWithin } from '../http/path/request-path.js';
import { StartupError } from '../support/startup-error.js';

/** A servlet or filter mapping: `/exact`, `/prefix/*`, `*.ext`, or the default, `/`. */
export interface UrlPattern {
  readonly source: string;
  readonly kind: 'exact' | 'prefix' | 'extension' | 'default';
  /** The canonical path, the prefix without its `/*`, or the extension with its dot. */
  readonly text: string;
}

export function parseUrlPattern(source: string, owner: string): UrlPattern {
  if (source === '/') return { source, kind: 'default', text: '' };
  // The servlet specification's way to map the context root alone.
  if (source === '') return { source, kind: 'exact', text: '/' };
  if (/^\*\.[^/*]+$/.test(source)) return { source, kind: 'extension', text: source.slice(1) };
  const [, path, star] = /^((?:\/[^*]*)?)(\/\*)?$/.exec(source) ?? [];
  if (path === undefined) {
    throw new StartupError(
      'MVC_INVALID_PATTERN',
      `${owner} is mapped to "${source}". Write /exact, /prefix/*, *.extension or /.`,
    );
  }
  return { source, kind: star ? 'prefix' : 'exact', text: path.split('/').map(escapeSegment).join('/') };
}

/** For a filter, `/` means the context root alone, as it does in a servlet container. */
export function matchesUrl({ kind, text }: UrlPattern, path: string): boolean {
  if (kind === 'prefix') return isWithin(path, text);
  return kind === 'extension' ? path.endsWith(text) : path === (text || '/');
}
