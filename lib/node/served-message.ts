import { IncomingMessage } from 'node:http';
import { type Bytes, toBytes } from '../support/bytes.js';

export function declaresBody({ headers }: IncomingMessage): boolean {
  return (headers['transfer-encoding'] ?? headers['content-length'] ?? '0') !== '0';
}

function asksForWebSocket(incoming: IncomingMessage): boolean {
  const { method, headers } = incoming;
  return method === 'GET' && !declaresBody(incoming) && headers.upgrade?.toLowerCase() === 'websocket';
}

/** A request as our server makes it. */
export class ServedMessage extends IncomingMessage {
  declare private hasUpgradeHeader: boolean;
  #isPrivate = false;
  #isTaken = false;
  #mayHold = false;
  #held: Buffer | undefined;

  /**
   * A server that listens for upgrades stops reading HTTP at any request with an Upgrade header, such as the `h2c` that
   * Java's client adds to a POST. This keeps those ordinary, as `shouldUpgradeCallback` can from Node 24.9 on.
   */
  get upgrade(): boolean {
    return this.hasUpgradeHeader && (this.method === 'CONNECT' || asksForWebSocket(this));
  }

  set upgrade(value: boolean) {
    this.hasUpgradeHeader = value;
  }

  /** Whether `takeIfArrived` has had the body, which may be a moment before Node marks it as complete. */
  get isTaken(): boolean {
    return this.#isTaken;
  }

  /** Says that no other code will be given it, unless `share` is called first. */
  keepPrivate(): void {
    this.#isPrivate = true;
  }

  share(): void {
    this.#isPrivate = false;
    if (this.#isTaken) this.resume();
  }

  /** Until `release`, a body that comes in one piece is kept beside the stream, where it is cheaper to take. */
  hold(): void {
    this.#mayHold = true;
  }

  release(): void {
    const held = this.#held;
    this.#mayHold = false;
    this.#held = undefined;
    if (held) super.push(held);
  }

  override push(chunk: Buffer | null, encoding?: BufferEncoding): boolean {
    if (this.#mayHold && String(chunk?.length) === this.headers['content-length']) {
      this.#held = chunk as Buffer;
      return true;
    }
    this.release();
    return super.push(chunk, encoding);
  }

  takeIfArrived(): Bytes | undefined {
    if (!this.#held && String(this.readableLength) !== this.headers['content-length']) return undefined;
    const bytes: Buffer | null = this.#held ?? this.read();
    this.#held = undefined;
    this.#isTaken = true;
    if (this.#isWatched()) this.resume();
    return toBytes(bytes) ?? new Uint8Array();
  }

  /**
   * After the response, Node lets a request run to its end, and closes it. With nothing left and nobody listening, that
   * is a twentieth of a small request's cost for nothing. `optimizeEmptyRequests` skips it too, from Node 24.12 on.
   */
  override resume(): this {
    const isEmpty = this.#isTaken || (this.complete && this.readableLength === 0);
    return isEmpty && !this.#isWatched() ? this : super.resume();
  }

  #isWatched(): boolean {
    return !this.#isPrivate || this.listenerCount('data') + this.listenerCount('end') + this.listenerCount('close') > 0;
  }
}
