import { create as contentDisposition } from 'content-disposition';
import { checkedHeader } from '../headers.js';
import { encodeUrl } from '../path/urls.js';
import { checkedStatus } from '../status.js';

/** The last segment of a path, as Unix or as Windows writes it. */
export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/**
 * A status, headers, and a body for the message converters. Each step gives a new entity, which a handler can return.
 * @example
 * ResponseEntity.created(`/orders/${id}`).eTag(version).body(order)
 */
export class ResponseEntity<T = unknown> {
  readonly #status: number;
  readonly #body: T;
  /** @internal */
  readonly headerList: readonly (readonly [name: string, value: string])[];

  private constructor(status: number, headers: readonly (readonly [string, string])[], body: T) {
    this.#status = status;
    this.headerList = headers;
    this.#body = body;
  }

  static status(status: number): ResponseEntity<undefined> {
    return new ResponseEntity(checkedStatus(status), [], undefined);
  }

  static ok<T = undefined>(body?: T): ResponseEntity<T> {
    return new ResponseEntity(200, [], body as T);
  }

  /** 200 with the body, or 404 if it is null or undefined. */
  static of<T>(body: T): ResponseEntity<T> {
    return new ResponseEntity(body === undefined || body === null ? 404 : 200, [], body);
  }

  static created(location: string | URL): ResponseEntity<undefined> {
    return ResponseEntity.status(201).location(location);
  }

  static accepted(): ResponseEntity<undefined> {
    return ResponseEntity.status(202);
  }

  static noContent(): ResponseEntity<undefined> {
    return ResponseEntity.status(204);
  }

  static badRequest(): ResponseEntity<undefined> {
    return ResponseEntity.status(400);
  }

  static notFound(): ResponseEntity<undefined> {
    return ResponseEntity.status(404);
  }

  static unprocessableEntity(): ResponseEntity<undefined> {
    return ResponseEntity.status(422);
  }

  static internalServerError(): ResponseEntity<undefined> {
    return ResponseEntity.status(500);
  }

  /** A download, saved under this name or the file's own. A File, a Blob or bytes can also be fetched in ranges. */
  static attachment<T>(content: T, name?: string): ResponseEntity<T> {
    const filename = baseName(name ?? (content as { name?: string }).name ?? '').replace(/[\p{Cc}\p{Cs}]/gu, '_');
    return ResponseEntity.ok(content).header('content-disposition', contentDisposition(filename || undefined));
  }

  body<B>(body: B): ResponseEntity<B> {
    return new ResponseEntity(this.#status, this.headerList, body);
  }

  /** The entity as it is, for those used to ending a builder. */
  build(): this {
    return this;
  }

  /** Adds a header, with each of the values. */
  header(name: string, ...values: string[]): ResponseEntity<T> {
    const added = values.map((value) => [checkedHeader(name, value), value] as const);
    return new ResponseEntity(this.#status, [...this.headerList, ...added], this.#body);
  }

  headers(headers: Headers | Readonly<Record<string, string>>): ResponseEntity<T> {
    return new ResponseEntity(this.#status, [...this.headerList, ...new Headers(headers)], this.#body);
  }

  /** Fixes the type of the body, whatever the client accepts. */
  contentType(type: string): ResponseEntity<T> {
    return this.#set('content-type', type);
  }

  location(location: string | URL): ResponseEntity<T> {
    return this.#set('location', encodeUrl(String(location)));
  }

  /** Lets a GET or HEAD be answered with 304. Quotes are added if the tag has none. */
  eTag(tag: string): ResponseEntity<T> {
    return this.#set('etag', /^(W\/)?"[^"]*"$/.test(tag) ? tag : `"${tag.replaceAll('"', '%22')}"`);
  }

  /** Lets a GET or HEAD be answered with 304. */
  lastModified(time: Date | number): ResponseEntity<T> {
    if (Number.isNaN(Number(time))) throw new RangeError('lastModified is given an invalid date');
    return this.#set('last-modified', new Date(time).toUTCString());
  }

  cacheControl(directives: string): ResponseEntity<T> {
    return this.#set('cache-control', directives);
  }

  varyBy(...headers: string[]): ResponseEntity<T> {
    return this.header('vary', ...headers);
  }

  getStatusCode(): number {
    return this.#status;
  }

  getHeaders(): Headers {
    return new Headers(this.headerList as [string, string][]);
  }

  getBody(): T {
    return this.#body;
  }

  #set(name: string, value: string): ResponseEntity<T> {
    const others = this.headerList.filter(([known]) => known !== name);
    return new ResponseEntity(this.#status, others, this.#body).header(name, value);
  }
}
