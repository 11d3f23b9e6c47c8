import { QUIET_TIME } from '../http/streams.js';
import { attempt, ignore } from '../support/awaitable.js';
import { ABNORMAL, type Connection, type Message, type Wire } from './connection.js';

export type WebSocketPairType = new () => { 0: WebSocket; 1: WebSocket & { accept(): void } };

/**
 * workerd lets only the request that made a socket use it. Another request can still resolve a promise, and what waits
 * for that runs as the request that made the promise.
 */
class Outbox {
  readonly #tasks: (() => void)[] = [];
  #wake = ignore;
  #isClosed = false;

  add(task: () => void): void {
    this.#tasks.push(task);
    this.#wake();
  }

  close(lastTask: () => void): void {
    this.#isClosed = true;
    this.add(lastTask);
  }

  async run(): Promise<void> {
    // Without a timer, workerd takes a request that only waits for a promise to hang.
    const timer = setInterval(ignore, QUIET_TIME);
    while (!this.#isClosed || this.#tasks.length > 0) {
      if (this.#tasks.length === 0) await new Promise<void>((wake) => (this.#wake = wake));
      // A task fails if the client has just left.
      for (const task of this.#tasks.splice(0)) attempt(task, ignore);
    }
    clearInterval(timer);
  }
}

export function upgradeOnWorkers(Pair: WebSocketPairType, { headers }: Response, connection: Connection): Response {
  const { 0: client, 1: socket } = new Pair();
  const outbox = new Outbox();
  const send = (message: Message) => {
    // Another request could not even read this.
    wire.backlog = socket.bufferedAmount ?? 0;
    connection.checkBacklog();
    socket.send(message);
  };
  const wire: Wire & { backlog: number } = {
    raw: socket,
    backlog: 0,
    send: (message) => outbox.add(() => send(message)),
    close: (code, reason) => outbox.close(() => socket.close(code, reason)),
  };
  const finish = (code: number, reason: string) => {
    connection.closed(code, reason);
    outbox.close(() => socket.close());
  };
  socket.binaryType = 'arraybuffer';
  socket.accept();
  socket.addEventListener('message', ({ data }) => connection.received(data));
  socket.addEventListener('close', ({ code, reason }) => finish(code, reason));
  socket.addEventListener('error', (event) => {
    connection.failed((event as ErrorEvent).error);
    finish(ABNORMAL, '');
  });
  outbox.run();
  connection.opened(wire);
  return new Response(null, { status: 101, headers, webSocket: client } as ResponseInit);
}
