import type { ResponseDraft } from '../../exchange/response-draft.js';
import type { WebResponse } from '../../exchange/web-response.js';
import { streamWithin } from '../../http/streams.js';
import type { LocalStorage } from '../../resource/platform.js';
import { type Awaitable, andThen, type Surroundings } from '../../support/awaitable.js';
import { invalidConfiguration } from '../../support/startup-error.js';
import type { Filter, FilterChain, InitConfig, RequestContainer, WebRequest } from '../servlet-api.js';

// One for the process. Each request has a store of its own, so apps cannot see each other's.
let storage: LocalStorage<RequestContainer> | undefined;

/**
 * The request that is being served, anywhere below a `RequestContextFilter`. Undefined outside one.
 * @example
 * const tenant = currentRequest()?.getHeader('x-tenant')
 */
export function currentRequest(): WebRequest | undefined {
  return storage?.getStore()?.latestRequest;
}

/** A server reads a stream from outside the request, so the stream has to take the request along. */
function carryIntoStream(draft: ResponseDraft, within: Surroundings): void {
  const { content } = draft;
  if (content.kind === 'stream') draft.exchangeContent({ ...content, stream: streamWithin(content.stream, within) });
  if (content.kind !== 'response' || content.streaming === 'no') return;
  const finished = draft.responseIn(content);
  const response = finished.body && new Response(streamWithin(finished.body, within), finished);
  if (response) draft.exchangeContent({ ...content, response, isForeign: true });
}

/** Makes `currentRequest()` work. On Workers it needs the `nodejs_als` or the `nodejs_compat` flag. */
export class RequestContextFilter implements Filter {
  async init({ servletContext }: InitConfig): Promise<void> {
    const made = await servletContext.settings.platform.createLocalStorage<RequestContainer>();
    storage ??= made;
    if (storage) return;
    throw invalidConfiguration(
      'RequestContextFilter needs AsyncLocalStorage, which this runtime lacks. On Workers, add "nodejs_als" or "nodejs_compat" to compatibility_flags.',
    );
  }

  doFilter(request: WebRequest, response: WebResponse, chain: FilterChain): Awaitable<void> {
    const within: Surroundings = (work) => (storage as LocalStorage<RequestContainer>).run(request.container, work);
    request.exchange.endWithin(within);
    return andThen(
      within(() => chain.doFilter()),
      () => carryIntoStream(response.draft, within),
    );
  }
}
