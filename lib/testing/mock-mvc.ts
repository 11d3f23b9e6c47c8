import { CookieJar } from './cookie-jar.js';
import {
  afterRedirect,
  checkOptions,
  type MockHeaders,
  type MockRequest,
  type MockRequestOptions,
  mockRequest,
  toRequest,
} from './mock-request.js';
import { type Answer, type MvcResult, readResult } from './mvc-result.js';
import { type MvcStream, openStream } from './mvc-stream.js';
import { observedFetch, type TestableApp } from './observed-fetch.js';

interface MockPrincipal {
  readonly name: string;
  readonly roles: readonly string[];
}

/** The settings of one client. */
export interface MockMvcOptions {
  /** The scheme and host that requests seem to go to. `http://localhost` by default. */
  readonly origin?: string;
  /** Sent with every request, under the request's own. */
  readonly headers?: MockHeaders;
  /** False by default. */
  readonly followRedirects?: boolean;
  /** Comes with each request, as the bindings of a Worker do. */
  readonly bindings?: object;
  /** Who is signed in, for an app with a security initializer. No password or user store is asked. */
  readonly principal?: MockPrincipal | (MockPrincipal & Readonly<Record<string, unknown>>);
}

const OPTIONS = ['origin', 'headers', 'followRedirects', 'bindings', 'principal'];
const MAX_REDIRECTS = 20;

function homeOf(origin = 'http://localhost'): URL {
  if (/^https?:\/\/[^/?#]+\/?$/.test(origin) && URL.canParse(origin)) return new URL(origin);
  throw new TypeError(`The origin "${origin}" is not a scheme and a host alone. Write it like https://example.com.`);
}

/**
 * One client of an app, with its own cookies. It needs no port: requests go through all filters in this process.
 * @example
 * const result = await new MockMvc(app).post('/orders', { form: { item: 'tea' } })
 */
export class MockMvc {
  readonly cookies: CookieJar;
  readonly #app: TestableApp;
  readonly #options: MockMvcOptions;
  readonly #home: URL;
  #started: Promise<void> | undefined;

  constructor(app: TestableApp, options: MockMvcOptions = {}) {
    if (typeof app?.basePath !== 'function') {
      throw new TypeError('MockMvc needs what createApp returns, or a Hono app that it is mounted in.');
    }
    checkOptions('MockMvc', options, OPTIONS);
    this.#app = app;
    this.#options = options;
    this.#home = homeOf(options.origin);
    this.cookies = new CookieJar(this.#home);
  }

  get(path: string, options?: MockRequestOptions): Promise<MvcResult> {
    return this.request('GET', path, options);
  }

  post(path: string, options?: MockRequestOptions): Promise<MvcResult> {
    return this.request('POST', path, options);
  }

  put(path: string, options?: MockRequestOptions): Promise<MvcResult> {
    return this.request('PUT', path, options);
  }

  patch(path: string, options?: MockRequestOptions): Promise<MvcResult> {
    return this.request('PATCH', path, options);
  }

  delete(path: string, options?: MockRequestOptions): Promise<MvcResult> {
    return this.request('DELETE', path, options);
  }

  head(path: string, options?: MockRequestOptions): Promise<MvcResult> {
    return this.request('HEAD', path, options);
  }

  options(path: string, options?: MockRequestOptions): Promise<MvcResult> {
    return this.request('OPTIONS', path, options);
  }

  /** Sends a request with any method, and reads the response to its end. The path includes the context path. */
  async request(method: string, path: string, options: MockRequestOptions = {}): Promise<MvcResult> {
    return readResult(await this.#perform(method, path, options, new AbortController()));
  }

  /** Resolves once the headers have come, for a body that may never end. The method is GET by default. */
  async stream(path: string, options: MockRequestOptions & { readonly method?: string } = {}): Promise<MvcStream> {
    const { method = 'GET', ...rest } = options;
    const connection = new AbortController();
    return openStream(await this.#perform(method, path, rest, connection), connection);
  }

  async #perform(
    method: string,
    path: string,
    options: MockRequestOptions,
    { signal }: AbortController,
  ): Promise<Answer> {
    const { headers = {}, followRedirects = false } = this.#options;
    let request = await mockRequest(method.toUpperCase(), this.#urlOf(path), options, headers);
    await this.#start();
    let redirects: MvcResult[] = [];
    while (redirects.length <= MAX_REDIRECTS) {
      const answer = { ...(await this.#send(request, signal)), redirects };
      const next = (options.followRedirects ?? followRedirects) && afterRedirect(request, answer.response);
      if (!next) return answer;
      redirects = [...redirects, await readResult(answer)];
      request = next;
    }
    const paths = new Set(redirects.map((result) => result.path));
    throw new Error(`${path} redirects more than ${MAX_REDIRECTS} times, through ${[...paths].join(', ')}`);
  }

  /** `//x` is a path here, as it is in a request line, and not another host. */
  #urlOf(path: string): URL {
    return new URL(path.startsWith('/') ? this.#home.origin + path : path, this.#home);
  }

  /** A test should get the start-up error itself, not a 503. Bindings only come with a request, which then starts it. */
  #start(): Promise<void> | undefined {
    if (!this.#options.bindings) this.#started ??= this.#app.start?.();
    return this.#started;
  }

  async #send(request: MockRequest, signal: AbortSignal): Promise<Omit<Answer, 'redirects'>> {
    const { url } = request;
    const raw = toRequest(request, this.cookies.headerFor(url), signal);
    const { response, context } = await observedFetch(this.#app, raw, this.#options);
    for (const line of response.headers.getSetCookie()) this.cookies.store(line, url);
    return { url, response, context };
  }
}
