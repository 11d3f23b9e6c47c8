import { headerIn } from '../exchange/exchange-request.js';
import { ANYTHING, type MediaRange, parseAccept } from '../http/accept.js';
import { HttpMediaTypeNotAcceptableException } from '../http/errors.js';
import type { WebRequest } from '../servlet/servlet-api.js';

export interface NegotiationSettings {
  /** The parameter that names a format, if one may. */
  readonly parameter: string | undefined;
  /** Media types by the name of their format, in lower case. */
  readonly formats: ReadonlyMap<string, string>;
  readonly readsAccept: boolean;
  readonly defaultTypes: readonly string[];
}

/** Works out what a request accepts: by its format parameter, else its Accept header, else the default types. */
export class ContentNegotiation {
  readonly #settings: NegotiationSettings;
  readonly #fallback: readonly MediaRange[];

  constructor(settings: NegotiationSettings) {
    this.#settings = settings;
    this.#fallback =
      settings.defaultTypes.length > 0 ? parseAccept(`${settings.defaultTypes.join()},*/*;q=0.1`) : ANYTHING;
  }

  /** @param hasChoice whether another Accept header could get another representation, which caches must be told */
  acceptedBy(request: WebRequest, hasChoice: boolean): readonly MediaRange[] {
    const { parameter, formats, readsAccept } = this.#settings;
    const format = parameter && request.getParameter(parameter);
    if (format) {
      const type = formats.get(format.toLowerCase());
      if (type === undefined && !request.exchange.isHandlingError)
        throw new HttpMediaTypeNotAcceptableException([...formats.values()]);
      return parseAccept(type ?? '*/*');
    }
    if (!readsAccept) return this.#fallback;
    if (hasChoice) request.exchange.varyOn('Accept');
    const header = headerIn(request, 'accept');
    if (!header || header === '*/*') return this.#fallback;
    const ranges = parseAccept(header);
    return ranges.length === 1 && ranges[0]?.type === '*' && ranges[0].quality > 0 ? this.#fallback : ranges;
  }
}
