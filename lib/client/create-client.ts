import { ACCEPT, broken, isStream, itemsOf, resultOf } from './answers.js';
import type { RemoteClient, RemoteSignatures } from './types.js';

type GivenHeaders = RequestInit['headers'];

/** The options of `createClient`. */
export interface ClientOptions {
  /** Sends the requests. The global one by default; in a test, give `app.request`. */
  readonly fetch?: ((url: string, init: RequestInit) => Response | Promise<Response>) | undefined;
  /** Added to every call. A function is asked anew for each. */
  readonly headers?: GivenHeaders | (() => GivenHeaders | Promise<GivenHeaders>);
}

/** As the server writes and reads them. */
function toJsonValue(_key: string, value: unknown): unknown {
  if (value instanceof Set) return [...value];
  return typeof value === 'bigint' ? String(value) : value;
}

async function send(url: string, body: string, signal: AbortSignal, options: ClientOptions): Promise<Response> {
  const headers = new Headers(typeof options.headers === 'function' ? await options.headers() : options.headers);
  headers.set('content-type', 'application/json');
  headers.set('accept', ACCEPT);
  return (options.fetch ?? fetch)(url, { method: 'POST', headers, body, signal });
}

const DONE = { done: true, value: undefined };

/** Only the answer tells whether a method streams, so a call is both a promise and an iterator. */
function call(url: string, args: unknown[], options: ClientOptions): unknown {
  while (args.length > 0 && args.at(-1) === undefined) args.pop();
  const leaving = new AbortController();
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  let items: AsyncIterator<unknown> | undefined;
  const stop = () => {
    // A `fetch` of the caller's own may take no notice of the signal.
    reader?.cancel().catch(() => {});
    leaving.abort();
    return DONE;
  };
  const next = async () => {
    await result;
    if (!items) throw new TypeError(`${url} does not stream. Await it`);
    return leaving.signal.aborted ? stop() : items.next().catch(broken);
  };
  // Not a generator, which could not be stopped while it waits for an item.
  const iterator = {
    next: () => next().catch((error) => (leaving.signal.aborted ? DONE : Promise.reject(stop() && error))),
    return: async () => {
      result.then(stop, stop);
      return stop();
    },
    [Symbol.asyncIterator]: (): unknown => iterator,
  };
  const result: Promise<unknown> = send(url, JSON.stringify(args, toJsonValue), leaving.signal, options)
    .then((response) => {
      if (!isStream(response)) return resultOf(response);
      reader = (response.body as ReadableStream<Uint8Array>).getReader();
      items = itemsOf(reader);
      return iterator;
    })
    .catch(broken);
  return Object.assign(result, iterator);
}

/**
 * A client for the bean that `remote` exposes at this URL.
 * @example
 * import type { RemoteEmployees } from './server.js'
 * const employees = createClient<typeof RemoteEmployees>('/remote/employees')
 * const page = await employees.search({ text: 'ada' })
 */
export function createClient<Remote extends RemoteSignatures>(
  url: string | URL,
  options: ClientOptions = {},
): RemoteClient<Remote> {
  const base = String(url).replace(/\/?$/, '/');
  // `await` and `JSON.stringify` look for methods of these names, and must not cause a call.
  const get = (target: object, name: string | symbol) =>
    typeof name === 'symbol' || name in target || name === 'then' || name === 'toJSON'
      ? Reflect.get(target, name)
      : (...args: unknown[]) => call(base + encodeURIComponent(name), args, options);
  return new Proxy({}, { get }) as RemoteClient<Remote>;
}
