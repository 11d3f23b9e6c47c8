import type { WSContext, WSEvents, WSReadyState } from 'hono/ws';
import { statusOf } from '../http/error-status.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, attempt, isPromise } from '../support/awaitable.js';
import { encodeUtf8 } from '../support/bytes.js';
import { toError } from '../support/errors.js';

export type Message = string | ArrayBuffer;

/** A runtime's own WebSocket. */
export interface Wire {
  readonly raw: unknown;
  /** The bytes that have been sent, and that the client has not taken. */
  readonly backlog: number;
  send(message: Message): void;
  close(code: number, reason: string): void;
  /** Drops the connection without waiting for the backlog. */
  terminate?(): void;
  setPaused?(isPaused: boolean): void;
}

const [CONNECTING, OPEN, CLOSED] = [0, 1, 3] as const;
const [NORMAL, GOING_AWAY, POLICY_VIOLATION, TOO_BIG, SERVER_ERROR] = [1000, 1001, 1008, 1009, 1011];
export const ABNORMAL = 1006;

/** How much may wait in either direction, in bytes, unless one message may be larger. */
const MAX_BACKLOG = 16 * 1024 * 1024;
/** About what it costs to keep a message, however short. */
export const MESSAGE_OVERHEAD = 512;

function sizeOf(message: Message): number {
  return typeof message === 'string' ? message.length : message.byteLength;
}

function isLargerThan(limit: number, message: Message): boolean {
  const size = sizeOf(message);
  return size > limit || (typeof message === 'string' && size * 3 > limit && encodeUtf8(message).length > limit);
}

/** Bytes are copied: the caller may fill its buffer again, and a runtime's may be part of a larger one. */
export function toMessage(data: string | ArrayBuffer | ArrayBufferView): Message {
  if (typeof data === 'string') return data;
  if (data instanceof ArrayBuffer) return data.slice(0);
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength).slice().buffer;
  throw new TypeError('A WebSocket sends text or bytes. For an object, send JSON.stringify(value)');
}

function checkClose(code: number, reason: string): void {
  const isKnown = code >= 1000 && code <= 1014 && (code < 1004 || code > 1006);
  if (!Number.isInteger(code) || !(isKnown || (code >= 3000 && code <= 4999)))
    throw new RangeError(`A WebSocket cannot close with the code ${code}. Codes of your own are from 4000 to 4999`);
  if (isLargerThan(123, reason)) throw new RangeError('The reason for closing a WebSocket is over 123 bytes');
}

/** One WebSocket, the same on every runtime: it calls the listeners, holds the limits, and ends the request. */
export class Connection {
  readonly request: WebRequest;
  readonly protocol: string;
  readonly maxMessageSize: number;
  readonly #events: WSEvents;
  readonly #endRequest: () => Awaitable<unknown>;
  readonly #maxBacklog: number;
  /** The listeners' calls that have not settled. */
  readonly #running = new Set<Promise<unknown>>();
  #unhandledBytes = 0;
  #state: WSReadyState = CONNECTING;
  #peer: { readonly wire: Wire; readonly context: WSContext } | undefined;

  constructor(events: WSEvents, request: WebRequest, protocol: string, endRequest: () => Awaitable<unknown>) {
    this.request = request;
    this.protocol = protocol;
    this.maxMessageSize = request.exchange.limits.maxBodySize;
    this.#events = events;
    this.#endRequest = endRequest;
    this.#maxBacklog = Math.max(MAX_BACKLOG, Number.isFinite(this.maxMessageSize) ? this.maxMessageSize * 2 : 0);
    request.exchange.host.work.addStream(this, () => this.end());
  }

  opened(wire: Wire): void {
    if (this.#state !== CONNECTING) return wire.close(GOING_AWAY, '');
    this.#state = OPEN;
    this.#peer = { wire, context: this.#contextFor(wire) };
    this.#tell((context) => this.#events.onOpen?.(new Event('open'), context));
  }

  received(data: Message): void {
    const wire = this.#openWire();
    if (!wire) return;
    if (isLargerThan(this.maxMessageSize, data)) return this.#close(TOO_BIG, 'The message is over maxBodySize');
    if (this.#unhandledBytes > this.#maxBacklog && !wire.setPaused)
      return this.#close(POLICY_VIOLATION, 'Messages come faster than they are handled');
    const weight = sizeOf(data) + MESSAGE_OVERHEAD;
    const handling = this.#tell((context) => this.#events.onMessage?.(new MessageEvent('message', { data }), context));
    if (!handling) return;
    this.#addUnhandled(weight, wire);
    handling.then(() => this.#addUnhandled(-weight, wire));
  }

  failed(error: unknown): void {
    if (this.#state !== OPEN) return;
    const event = Object.assign(new Event('error'), { error, message: toError(error).message });
    this.#tell((context) => this.#events.onError?.(event, context));
  }

  closed(code: number, reason: string): void {
    if (this.#state === CLOSED) return;
    this.#state = CLOSED;
    const { exchange } = this.request;
    exchange.host.work.removeStream(this);
    const event = Object.assign(new Event('close'), { code, reason, wasClean: code !== ABNORMAL }) as CloseEvent;
    const finish = async () => {
      // Not within `close` or `send`, whose caller may be going through a list that `onClose` changes.
      await undefined;
      this.#tell((context) => this.#events.onClose?.(event, context));
      await Promise.all(this.#running);
      await this.#endRequest();
    };
    exchange.waitUntil(finish());
  }

  /** For when the application closes. */
  end(): void {
    this.#close(GOING_AWAY, 'The server is closing');
  }

  /** Whether the client keeps up with what it is sent. If not, it is dropped. */
  checkBacklog(): boolean {
    const wire = this.#openWire();
    if (!wire || wire.backlog <= this.#maxBacklog) return wire !== undefined;
    this.#close(POLICY_VIOLATION, 'The client does not read its messages');
    wire.terminate?.();
    return false;
  }

  #openWire(): Wire | undefined {
    return this.#state === OPEN ? this.#peer?.wire : undefined;
  }

  #addUnhandled(bytes: number, wire: Wire): void {
    this.#unhandledBytes += bytes;
    wire.setPaused?.(this.#state === OPEN && this.#unhandledBytes > this.#maxBacklog);
  }

  #close(code: number, reason: string): void {
    const wire = this.#openWire();
    this.closed(code, reason);
    wire?.close(code, reason);
  }

  /** Calls a listener, if the socket has ever opened. Gives a promise, which never rejects, if that is async. */
  #tell(listener: (context: WSContext) => unknown): Promise<unknown> | undefined {
    const peer = this.#peer;
    if (!peer) return undefined;
    const { exchange } = this.request;
    const fail = (error: unknown) => {
      // A refusal, as by `@Secured`, is no fault of the server's.
      if ((statusOf(toError(error))?.status ?? 500) < 500) return this.#close(POLICY_VIOLATION, '');
      exchange.logOnce(toError(error), 'failed in a WebSocket listener');
      this.#close(SERVER_ERROR, '');
    };
    const result = attempt(() => exchange.withinScope(() => listener(peer.context)), fail);
    if (!isPromise(result)) return undefined;
    const running: Promise<unknown> = result.then(() => this.#running.delete(running));
    this.#running.add(running);
    return running;
  }

  #contextFor(wire: Wire): WSContext {
    const state = () => this.#state;
    const context = {
      raw: wire.raw,
      url: new URL(this.request.url),
      protocol: this.protocol,
      binaryType: 'arraybuffer',
      get readyState() {
        return state();
      },
      send: (data: string | ArrayBuffer | Uint8Array) => {
        if (this.checkBacklog()) wire.send(toMessage(data));
      },
      close: (code = NORMAL, reason = '') => {
        checkClose(code, reason);
        this.#close(code, reason);
      },
    };
    return context as WSContext;
  }
}
