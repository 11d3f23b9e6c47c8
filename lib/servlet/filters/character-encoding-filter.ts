import type { WebResponse } from '../../exchange/web-response.js';
import { encodingOf } from '../../http/charset.js';
import { isUtf8 } from '../../http/media-type.js';
import type { Awaitable } from '../../support/awaitable.js';
import { invalidConfiguration, StartupError } from '../../support/startup-error.js';
import type { Filter, FilterChain, WebRequest } from '../servlet-api.js';

/** Gives request bodies a charset: those that name none, or with `forceRequest` all. Responses are always UTF-8. */
export class CharacterEncodingFilter implements Filter {
  readonly #encoding: string;
  readonly #isForced: boolean;

  /** As in Spring, a second argument without a third forces the response too, which only UTF-8 can. */
  constructor(encoding = 'UTF-8', forceRequest = false, forceResponse = forceRequest) {
    if (!encodingOf(encoding)) {
      throw invalidConfiguration(
        `CharacterEncodingFilter is given "${encoding}". Name a charset such as UTF-8 or GBK.`,
      );
    }
    if (forceResponse && !isUtf8(encoding)) {
      throw new StartupError(
        'MVC_RESPONSE_CHARSET',
        `Responses are always UTF-8. To force ${encoding} on requests alone, write new CharacterEncodingFilter('${encoding}', true, false).`,
      );
    }
    this.#encoding = encoding;
    this.#isForced = forceRequest;
  }

  doFilter(request: WebRequest, _response: WebResponse, chain: FilterChain): Awaitable<void> {
    this.applyTo(request);
    return chain.doFilter();
  }

  /** @internal */
  applyTo({ exchange }: WebRequest): void {
    if (exchange.mayHaveBody) exchange.body.assumeCharset(this.#encoding, this.#isForced);
  }
}
