import type { MultipartResolver, Part } from '../http/body/multipart.js';
import { type Awaitable, ignore, isPromise } from '../support/awaitable.js';
import type { Exchange } from './exchange.js';
import type { ExchangeRequest } from './exchange-request.js';

/** Reads a multipart body. Its temporary files are removed when the request ends. */
export function readParts(exchange: Exchange, resolver: MultipartResolver): Awaitable<readonly Part[]> {
  if (!exchange.mayHaveBody || !exchange.body.isMultipart) return [];
  const { createTemporaryFile } = exchange.host.settings.platform;
  if (!createTemporaryFile) return exchange.body.readParts(resolver, undefined);
  return exchange.body.readParts(resolver, async () => {
    const file = await createTemporaryFile();
    exchange.onEnd(file.remove);
    return file;
  });
}

/**
 * Reads a URL-encoded body, for code that may call `getParameter`. Gives a promise only if that takes time. A failure is
 * kept for the dispatcher to raise.
 */
export function loadForm({ exchange }: ExchangeRequest): Promise<void> | undefined {
  const mustLoad = exchange.mayHaveBody && exchange.body.needsLoading && !exchange.isHandlingError;
  const loading = mustLoad ? exchange.body.bytes() : undefined;
  return isPromise(loading) ? loading.then(ignore, ignore) : undefined;
}

export function withFormLoaded<T>(request: ExchangeRequest, work: () => Awaitable<T>): Awaitable<T> {
  return loadForm(request)?.then(work) ?? work();
}
