import type { WebResponse } from '../../exchange/web-response.js';
import { ResponseStatusException } from '../../http/errors.js';
import { splitHeader } from '../../http/media-type.js';
import { encodeUrl } from '../../http/path/urls.js';
import type { Awaitable } from '../../support/awaitable.js';
import type { Filter, FilterChain, WebRequest } from '../servlet-api.js';

function malformed(what: string): ResponseStatusException {
  return new ResponseStatusException(400, `The forwarded ${what} is malformed`);
}

/** The entry of the proxy nearest to the client. */
function first(request: WebRequest, header: string): string | undefined {
  return splitHeader(request.getHeader(header) ?? '', ',')[0] || undefined;
}

function pairIn(entry: string | undefined, name: string): string | undefined {
  const pair = splitHeader(entry ?? '', ';').find((text) => text.toLowerCase().startsWith(`${name}=`));
  return pair?.slice(name.length + 1).replace(/^"(.*)"$/, '$1');
}

function forwardedValue(request: WebRequest, name: string): string | undefined {
  return pairIn(first(request, 'forwarded'), name) ?? first(request, `x-forwarded-${name}`);
}

function outsideOrigin(request: WebRequest): string | undefined {
  const scheme = forwardedValue(request, 'proto') ?? (first(request, 'x-forwarded-ssl') === 'on' ? 'https' : undefined);
  const [host, port] = [forwardedValue(request, 'host'), first(request, 'x-forwarded-port')];
  if (!scheme && !host && !port) return undefined;
  if (scheme && !/^(?:http|ws)s?$/i.test(scheme)) throw malformed('scheme');
  const inside = new URL(request.exchange.origin);
  const authority = host ?? inside.host;
  const text = `${scheme?.replace(/^ws/i, 'http') ?? inside.protocol.slice(0, -1)}://${port ? `${authority.replace(/:\d+$/, '')}:${port}` : authority}`;
  if (!/^\w+:\/\/[\w.:[\]-]+$/.test(text) || !URL.canParse(text)) throw malformed('host or port');
  return new URL(text).origin;
}

/** Each proxy on the way may add a prefix of its own. */
function outsidePrefix(request: WebRequest): string | undefined {
  const header = request.getHeader('x-forwarded-prefix');
  if (header === undefined) return undefined;
  const segments = header.split(/[,/]/).flatMap((segment) => segment.trim() || []);
  if (segments.some((segment) => /^(?:\.|%2e){1,2}$|[?#;\\]/i.test(segment))) throw malformed('prefix');
  return encodeUrl(segments.map((segment) => `/${segment}`).join(''));
}

const ADDRESS = /^(?:(\d{1,3}(?:\.\d{1,3}){3})(?::\w+)?|\[([\da-f:.]{2,45})\](?::\w+)?|([\da-f:.]{2,45}))$/i;

/** The last entry, which our own proxy has added. A client can send the earlier ones. */
function outsideAddress(request: WebRequest): string | undefined {
  const listed = request.getHeader('x-forwarded-for')?.split(',').at(-1)?.trim();
  const given = listed ?? pairIn(request.getHeader('forwarded')?.split(',').at(-1), 'for');
  return ADDRESS.exec(given ?? '')
    ?.slice(1)
    .find(Boolean);
}

/**
 * Makes links, redirects and cookies use the outside URL, and `remoteAddress` the client's address, as a proxy reports
 * them in `Forwarded` or `X-Forwarded-*`.
 * Put it first, and use it only behind a proxy that overwrites those headers: any client can send them.
 */
export class ForwardedHeaderFilter implements Filter {
  doFilter(request: WebRequest, _response: WebResponse, chain: FilterChain): Awaitable<void> {
    // As in Spring, the prefix takes the place of the context path.
    const contextPath = outsidePrefix(request);
    request.exchange.applyForwarding({ origin: outsideOrigin(request), contextPath, address: outsideAddress(request) });
    return chain.doFilter();
  }
}
