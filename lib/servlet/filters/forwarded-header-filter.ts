import { ResponseStatusException } from '../../http/errors.js';
import { splitHeader } from '../../http/media-type.js';
import { encodeUrl } from '../../http/urls.js';
import type { Awaitable } from '../../support/awaitable.js';
import type { Filter, FilterChain } from '../filter.js';
import type { WebRequest } from '../web-request.js';
import type { WebResponse } from '../web-response.js';

function malformed(what: string): ResponseStatusException {
  return new ResponseStatusException(400, `The forwarded ${what} is malformed`);
}

/** The entry of the proxy nearest to the client. */
function first(request: WebRequest, header: string): string | undefined {
  return splitHeader(request.getHeader(header) ?? '', ',')[0] || undefined;
}

function forwardedValue(request: WebRequest, name: string): string | undefined {
  const pair = splitHeader(first(request, 'forwarded') ?? '', ';').find((text) =>
    text.toLowerCase().startsWith(`${name}=`),
  );
  return pair?.slice(name.length + 1).replace(/^"(.*)"$/, '$1') ?? first(request, `x-forwarded-${name}`);
}

function outsideOrigin(request: WebRequest): string | undefined {
  const scheme = forwardedValue(request, 'proto') ?? (first(request, 'x-forwarded-ssl') === 'on' ? 'https' : undefined);
  const [host, port] = [forwardedValue(request, 'host'), first(request, 'x-forwarded-port')];
  if (!scheme && !host && !port) return undefined;
  if (scheme && !/^(?:http|ws)s?$/i.test(scheme)) throw malformed('scheme');
  const inside = new URL(request.exchange.raw.url);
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

/**
 * Makes links, redirects and cookies use the outside URL that a proxy reports in `Forwarded` or `X-Forwarded-*`.
 * Put it first, and use it only behind a proxy that overwrites those headers: any client can send them.
 */
export class ForwardedHeaderFilter implements Filter {
  doFilter(request: WebRequest, _response: WebResponse, chain: FilterChain): Awaitable<void> {
    const { exchange } = request;
    exchange.forwardedOrigin = outsideOrigin(request);
    // As in Spring, the prefix takes the place of the context path.
    exchange.contextPath = outsidePrefix(request) ?? exchange.contextPath;
    return chain.doFilter();
  }
}
