import type { Socket } from 'node:net';
import type { ServeSettings } from './serve-options.js';

const MAX_SWEEP_INTERVAL = 5000;

type Timeouts = Pick<ServeSettings, 'sendTimeout' | 'keepAliveTimeout'>;

/** Only the handle knows how much of one large write has left; Node's own socket timeout asks it in the same way. */
function bytesSentBy(socket: Socket): number {
  const handle = (socket as { _handle?: { bytesWritten?: number; writeQueueSize?: number } })._handle;
  return (handle?.bytesWritten ?? socket.bytesWritten) - (handle?.writeQueueSize ?? 0);
}

/** Tells for how long a count has stayed as it is, by being shown it from time to time. */
class Standstill {
  #count = -1;
  #since = 0;

  duration(count: number, now: number): number {
    if (count !== this.#count) [this.#count, this.#since] = [count, now];
    return now - this.#since;
  }

  forget(): void {
    this.#count = -1;
  }
}

class Connection {
  readonly #socket: Socket;
  readonly #sending = new Standstill();
  readonly #traffic = new Standstill();
  /** Zero unless it is waiting for its next request. */
  #idleLimit = 0;

  constructor(socket: Socket, keepAliveTimeout: number) {
    this.#socket = socket;
    const setTimer = socket.setTimeout;
    // Node sets this timer after each response, and clears it at the next request. A note costs far less.
    socket.setTimeout = (time, callback) => {
      this.#idleLimit = keepAliveTimeout > 0 && time >= keepAliveTimeout && !callback ? time : 0;
      this.#traffic.forget();
      const other = time - this.#idleLimit;
      return other || callback || socket.timeout ? setTimer.call(socket, other, callback) : socket;
    };
  }

  sweep(now: number, sendTimeout: number): void {
    const socket = this.#socket;
    const sent = bytesSentBy(socket);
    if (socket.writableLength === 0) this.#sending.forget();
    else if (sendTimeout > 0 && this.#sending.duration(sent, now) >= sendTimeout) socket.destroy();
    if (this.#idleLimit > 0 && this.#traffic.duration(sent + socket.bytesRead, now) >= this.#idleLimit) {
      this.#idleLimit = 0;
      socket.emit('timeout');
    }
  }
}

/**
 * A server's open connections. One timer ends those that are idle, and those whose clients do not read. For the latter, a
 * socket's own timeout would also cut a slow handler or a quiet event stream.
 */
export class Connections {
  readonly #open = new Map<Socket, Connection>();
  readonly #timeouts: Timeouts;
  readonly #timer: NodeJS.Timeout;

  constructor(timeouts: Timeouts) {
    this.#timeouts = timeouts;
    const quarters = [timeouts.sendTimeout / 4, timeouts.keepAliveTimeout / 4].filter((time) => time > 0);
    this.#timer = setInterval(() => this.#sweep(), Math.min(MAX_SWEEP_INTERVAL, ...quarters)).unref();
  }

  get sockets(): Iterable<Socket> {
    return this.#open.keys();
  }

  add(socket: Socket): void {
    // Node remembers the address once asked, and cannot find it out after the client has left.
    socket.remoteAddress;
    this.#open.set(socket, new Connection(socket, this.#timeouts.keepAliveTimeout));
    socket.once('close', () => this.#open.delete(socket));
  }

  stopSweeping(): void {
    clearInterval(this.#timer);
  }

  #sweep(): void {
    const now = Date.now();
    for (const connection of this.#open.values()) connection.sweep(now, this.#timeouts.sendTimeout);
  }
}
