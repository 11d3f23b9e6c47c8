import type { BodySource, RequestBody } from '../http/body/request-body.js';
import type { Limits } from '../http/limits.js';
import type { Awaitable } from '../support/awaitable.js';
import type { Bytes } from '../support/bytes.js';
import type { HeaderChanges, HonoBridge } from './hono-bridge.js';
import type { Inbound } from './inbound.js';

/** What the source of a body needs of its exchange. */
interface BodyOwner {
  readonly inbound: Inbound;
  readonly raw: Request;
  readonly limits: Limits;
  readonly bridge: HonoBridge | undefined;
  readonly replacedHeaders: HeaderChanges | undefined;
  header(name: string): string | undefined;
}

/** Finds a request's body wherever it is by now: with the server, with a middleware, or read under another type. */
export class ExchangeBodySource implements BodySource {
  readonly #owner: BodyOwner;
  readonly #earlier: RequestBody | undefined;

  /** @param earlier the body as it was before a filter replaced its Content-Type */
  constructor(owner: BodyOwner, earlier: RequestBody | undefined) {
    this.#owner = owner;
    this.#earlier = earlier;
  }

  get raw(): Request {
    return this.#owner.raw;
  }

  get limits(): Limits {
    return this.#owner.limits;
  }

  header(name: string): string | undefined {
    const { replacedHeaders } = this.#owner;
    return replacedHeaders?.has(name) ? replacedHeaders.get(name) : this.#owner.header(name);
  }

  readBody(): Awaitable<Bytes> | undefined {
    return this.#owner.inbound.readBody?.();
  }

  readEarlier(): Promise<ArrayBuffer> | undefined {
    const earlier = this.#earlier;
    if (earlier?.failure) throw earlier.failure;
    return earlier?.replay ? new Blob([earlier.replay]).arrayBuffer() : this.#owner.bridge?.readEarlier();
  }
}
