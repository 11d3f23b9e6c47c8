import type { WSEvents } from 'hono/ws';
import { checkAsyncSupported } from '../binding/stream-writer.js';
import type { ServletHolder } from '../container/servlet-holder.js';
import type { SelfAnswering } from '../controller/return-values.js';
import { foreignOrigin } from '../dispatch/cors.js';
import type { Inbound } from '../exchange/inbound.js';
import { HANDSHAKE, type NodeHandshake, UPGRADING } from '../exchange/upgrade.js';
import type { WebResponse } from '../exchange/web-response.js';
import { ResponseStatusException } from '../http/errors.js';
import { splitList } from '../http/headers.js';
import { isToken } from '../http/media-type.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { toError } from '../support/errors.js';
import { Connection } from './connection.js';
import { type BunServer, upgradeOnBun } from './on-bun.js';
import { type DenoRuntime, upgradeOnDeno } from './on-deno.js';
import { upgradeOnNode } from './on-node.js';
import { upgradeOnWorkers, type WebSocketPairType } from './on-workers.js';

const PROTOCOL = 'sec-websocket-protocol';

type Upgrader = (response: Response, connection: Connection) => Response;

function upgraderFor({ c, request = c.req.raw }: Inbound): Upgrader {
  const env = c.env ?? {};
  const runtime = globalThis as { WebSocketPair?: WebSocketPairType; Deno?: DenoRuntime; Bun?: unknown };
  const { WebSocketPair, Deno } = runtime;
  const handshake: NodeHandshake | undefined = env[HANDSHAKE] ?? Reflect.get(request, HANDSHAKE);
  if (handshake) return (...given) => upgradeOnNode(handshake, ...given);
  if (WebSocketPair) return (...given) => upgradeOnWorkers(WebSocketPair, ...given);
  if (Deno) return (...given) => upgradeOnDeno(Deno, request, ...given);
  const server: BunServer = env.server ?? env;
  if (runtime.Bun && 'upgrade' in server) return (...given) => upgradeOnBun(server, request, ...given);
  throw new Error(
    "This server cannot open a WebSocket. On Node, use serve from hono-webmvc/node; on Bun, give app.fetch both of Bun's arguments",
  );
}

function checkHandshake(request: WebRequest): void {
  const tokensOf = (name: string) => splitList(request.getHeader(name)?.toLowerCase());
  const isAsking = String(tokensOf('upgrade')) === 'websocket' && tokensOf('connection').includes('upgrade');
  if (request.exchange.inbound.method !== 'GET' || !isAsking || request.getHeader('sec-websocket-version') !== '13') {
    const headers = { upgrade: 'websocket', 'sec-websocket-version': '13' };
    throw new ResponseStatusException(426, 'This path takes only a WebSocket handshake', { headers });
  }
  if (!/^[+/\w]{22}==$/.test(request.getHeader('sec-websocket-key') ?? ''))
    throw new ResponseStatusException(400, 'The header Sec-WebSocket-Key is missing or malformed');
  if (!splitList(request.getHeader(PROTOCOL)).every(isToken))
    throw new ResponseStatusException(400, 'The header Sec-WebSocket-Protocol is malformed');
}

/** A browser sends its cookies with any page's handshake, and lets that page read the messages. */
function checkOrigin(request: WebRequest, response: WebResponse): void {
  const site = request.getHeader('sec-fetch-site');
  if (foreignOrigin(request) === undefined && site !== 'cross-site' && site !== 'same-site') return;
  const { servlet } = request.destination.servlet as ServletHolder;
  if (servlet.previewCors?.(request, response)?.trustsOrigin) return;
  throw new ResponseStatusException(
    403,
    'A WebSocket from another origin needs a CORS rule that names the origin and allows credentials',
  );
}

/** A browser that has offered protocols fails unless one is chosen. */
function chooseProtocol(request: WebRequest, response: WebResponse): string {
  const offered = splitList(request.getHeader(PROTOCOL));
  const chosen = response.getHeader(PROTOCOL) ?? offered[0];
  if (chosen === undefined) return '';
  if (!offered.includes(chosen)) throw new ResponseStatusException(400, `The WebSocket protocol ${chosen} is required`);
  response.setHeader(PROTOCOL, chosen);
  return chosen;
}

class WebSocketAnswer implements SelfAnswering {
  readonly #events: WSEvents;

  constructor(events: WSEvents) {
    this.#events = events;
  }

  answerHandshake(request: WebRequest, response: WebResponse): void {
    checkHandshake(request);
    checkOrigin(request, response);
    checkAsyncSupported(request);
    const { exchange } = request;
    const protocol = chooseProtocol(request, response);
    const upgrade = upgraderFor(exchange.inbound);
    response.draft.setBody(null, undefined);
    response.setStatus(UPGRADING);
    exchange.offerUpgrade((answer, endRequest) => {
      const connection = new Connection(this.#events, request, protocol, endRequest);
      try {
        return upgrade(answer, connection);
      } catch (error) {
        exchange.logOnce(toError(error), 'could not open a WebSocket');
        connection.end();
        return new Response(null, { status: 500 });
      }
    });
  }
}

/**
 * What a GET handler returns to open a WebSocket. The listeners are those of Hono's `upgradeWebSocket`, and may be async.
 * @example
 * \@GetMapping('/echo')
 * echo() {
 *   return webSocket({ onMessage: (event, socket) => socket.send(`You said ${event.data}`) })
 * }
 */
export function webSocket(events: WSEvents): object {
  return new WebSocketAnswer(events);
}
