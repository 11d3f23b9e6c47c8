import { Destination } from '../exchange/destination.js';
import { canonicalPath, isWithin, type RequestTarget } from '../http/path/request-path.js';
import type { UrlPattern } from '../servlet/url-pattern.js';
import { StartupError } from '../support/startup-error.js';
import type { ServletHolder } from './servlet-holder.js';

export interface ServletMatch {
  readonly holder: ServletHolder;
  /** For a `/prefix/*` mapping, the prefix, which the servlet's own paths leave out. */
  readonly prefix: string | undefined;
}

type Mapping = ServletMatch & { readonly text: string };

/** Which servlet a canonical path goes to. */
export class ServletMappings {
  readonly #exact = new Map<string, ServletMatch>();
  readonly #prefixes: Mapping[] = [];
  readonly #extensions: Mapping[] = [];
  readonly #unmapped: ServletMatch;
  #fallback: ServletMatch;

  constructor(holders: readonly ServletHolder[], unmapped: ServletHolder) {
    this.#unmapped = { holder: unmapped, prefix: undefined };
    this.#fallback = this.#unmapped;
    const owners = new Map<string, ServletHolder>();
    for (const holder of holders) {
      for (const pattern of holder.options?.patterns ?? []) {
        const owner = owners.get(pattern.source) ?? holder;
        if (owner !== holder) throw duplicateMapping(pattern, owner, holder);
        owners.set(pattern.source, holder);
        this.#add(pattern, holder);
      }
    }
    for (const mappings of [this.#prefixes, this.#extensions]) mappings.sort((a, b) => b.text.length - a.text.length);
  }

  /** @param target its path is within the context path */
  destinationOf(target: RequestTarget): Destination<ServletHolder> {
    const path = canonicalPath(target.rawPath);
    const { holder, prefix } = path ? this.match(path) : this.#unmapped;
    return new Destination(path ?? target.rawPath, target, holder, prefix);
  }

  match(path: string): ServletMatch {
    const exact = this.#exact.size > 0 ? this.#exact.get(path) : undefined;
    if (exact) return exact;
    for (const mapping of this.#prefixes) if (isWithin(path, mapping.text)) return mapping;
    for (const mapping of this.#extensions) if (path.endsWith(mapping.text)) return mapping;
    return this.#fallback;
  }

  #add({ kind, text }: UrlPattern, holder: ServletHolder): void {
    const mapping = { holder, text, prefix: kind === 'prefix' ? text : undefined };
    if (kind === 'exact') this.#exact.set(text, mapping);
    else if (kind === 'default') this.#fallback = mapping;
    else (kind === 'prefix' ? this.#prefixes : this.#extensions).push(mapping);
  }
}

function duplicateMapping({ source }: UrlPattern, first: ServletHolder, second: ServletHolder): StartupError {
  return new StartupError(
    'MVC_DUPLICATE_MAPPING',
    `The servlets "${first.name}" and "${second.name}" are both mapped to "${source}". Give one another mapping.`,
  );
}
