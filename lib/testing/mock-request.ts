import { withQuery } from '../http/path/urls.js';
import { printIsoDate } from '../schema/dates.js';
import { toArray } from '../support/collections.js';

type Scalar = string | number | bigint | boolean | Date;

/** A list repeats its name, and undefined leaves it out. */
type Fields = Readonly<Record<string, Scalar | readonly Scalar[] | undefined>>;

/** Null leaves out a header that would be sent by default. */
export type MockHeaders = Readonly<Record<string, string | null>>;

/** What a request carries. Its body is one of `form` (with or without `files`), `json` and `body`. */
export interface MockRequestOptions {
  /** Added to the query that the path has. */
  readonly query?: Fields;
  readonly headers?: MockHeaders;
  /** Sent URL-encoded, or as multipart if there are `files`. */
  readonly form?: Fields;
  /** Uploads, by field name. `{}` makes the form multipart with no file in it. */
  readonly files?: Readonly<Record<string, Blob | readonly Blob[] | undefined>>;
  readonly json?: unknown;
  /** Sent as it is. Give its type in `headers`. */
  readonly body?: string | Uint8Array | Blob | URLSearchParams | FormData;
  /** Whether to follow redirects within the same origin. The client's setting by default. */
  readonly followRedirects?: boolean;
}

interface Content {
  readonly bytes: ArrayBuffer;
  readonly type: string | null;
}

/** A request that can be sent again, as a 307 asks. */
export interface MockRequest {
  readonly method: string;
  readonly url: URL;
  readonly headers: readonly (readonly [string, string | null])[];
  readonly content: Content | undefined;
}

const OPTIONS = ['query', 'headers', 'form', 'files', 'json', 'body', 'followRedirects'];
const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

export function checkOptions(owner: string, options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown) throw new TypeError(`${owner} has no option "${unknown}". Use ${known.join(', ')}.`);
}

function textOf(name: string, value: Scalar): string {
  if (value instanceof Date) return printIsoDate(value);
  if (typeof value !== 'object') return String(value);
  throw new TypeError(
    `The field "${name}" is an object. Put a file in "files", and name a nested field like "address.city".`,
  );
}

function pairsOf(fields: Fields = {}): [string, string][] {
  return Object.entries(fields).flatMap(([name, values]) =>
    toArray(values).map((value): [string, string] => [name, textOf(name, value)]),
  );
}

function multipartOf({ form, files = {} }: MockRequestOptions): FormData {
  const data = new FormData();
  for (const [name, value] of pairsOf(form)) data.append(name, value);
  for (const [name, blobs] of Object.entries(files)) {
    for (const blob of toArray(blobs)) {
      if (!(blob instanceof Blob))
        throw new TypeError(`"${name}" is no file. Make one with new File([content], name).`);
      data.append(name, blob);
    }
  }
  return data;
}

function bodyOf(options: MockRequestOptions): MockRequestOptions['body'] {
  const { form, files, json, body } = options;
  if ([form ?? files, json, body].filter((given) => given !== undefined).length > 1) {
    throw new TypeError('A request has one body. Give only one of "form" (with any "files"), "json" and "body".');
  }
  if (files) return multipartOf(options);
  if (form) return new URLSearchParams(pairsOf(form));
  return json === undefined ? body : new Blob([JSON.stringify(json)], { type: 'application/json' });
}

async function encode(method: string, url: URL, options: MockRequestOptions): Promise<Content | undefined> {
  const body = bodyOf(options) as BodyInit | undefined;
  if (body === undefined) return undefined;
  if (method === 'GET' || method === 'HEAD') throw new TypeError(`A ${method} has no body. Put its fields in "query".`);
  const request = new Request(url, { method, body });
  return { type: request.headers.get('content-type'), bytes: await request.arrayBuffer() };
}

export async function mockRequest(
  method: string,
  target: URL,
  options: MockRequestOptions,
  usualHeaders: MockHeaders,
): Promise<MockRequest> {
  checkOptions('A MockMvc request', options, OPTIONS);
  const url = new URL(withQuery(target.href, String(new URLSearchParams(pairsOf(options.query)))));
  const headers = [...Object.entries(usualHeaders), ...Object.entries(options.headers ?? {})];
  return { method, url, headers, content: await encode(method, url, options) };
}

/** The request that a browser would make next, unless the answer is no redirect or leads to another origin. */
export function afterRedirect(request: MockRequest, { status, headers }: Response): MockRequest | undefined {
  const location = [301, 302, 303, 307, 308].includes(status) ? headers.get('location') : null;
  const url = location === null ? undefined : new URL(location, request.url);
  if (url?.origin !== request.url.origin) return undefined;
  const becomesGet = status === 303 ? request.method !== 'HEAD' : status < 303 && request.method === 'POST';
  if (!becomesGet) return { ...request, url };
  const kept = request.headers.filter(([name]) => !/^content-/i.test(name));
  return { method: 'GET', url, headers: kept, content: undefined };
}

/** Adds the headers that a browser would, under the test's own. */
export function toRequest(
  { method, url, headers, content }: MockRequest,
  cookie: string,
  signal: AbortSignal,
): Request {
  const sent = new Headers({ host: url.host });
  if (cookie) sent.set('cookie', cookie);
  if (!SAFE_METHODS.includes(method)) sent.set('origin', url.origin);
  if (content) sent.set('content-length', String(content.bytes.byteLength));
  if (content?.type) sent.set('content-type', content.type);
  for (const [name, value] of headers) {
    if (value === null) sent.delete(name);
    else sent.set(name, value);
  }
  return new Request(url.href.replace(/#.*/, ''), { method, headers: sent, body: content?.bytes, signal });
}
