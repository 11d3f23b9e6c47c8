// Changes what a Node server sends, whatever writes it.
import type { IncomingMessage, OutgoingHttpHeader, OutgoingHttpHeaders, ServerResponse } from 'node:http';

type GivenHeaders = OutgoingHttpHeaders | OutgoingHttpHeader[] | undefined;

const ASSET_TYPE = /^(?:text\/css|\w+\/javascript|image\/|font\/)/;
const SHORTCUTS = ['accept-encoding', 'if-none-match', 'if-modified-since', 'range'];

/** Whether a browser is going to show the answer as a page. Only a GET counts, since a reload would repeat a post. */
export function isPageRequest({ method, headers }: IncomingMessage): boolean {
  const destination = headers['sec-fetch-dest'];
  const isPage = destination ? destination === 'document' : /^text\/html,/.test(headers.accept ?? '');
  return method === 'GET' && isPage;
}

/** Nothing can be added to a body that is compressed, partial or left out. */
export function askForWholePage(request: IncomingMessage): void {
  for (const name of SHORTCUTS) delete request.headers[name];
  const { rawHeaders } = request;
  const nameAt = (index: number) => String(rawHeaders[index - (index % 2)]).toLowerCase();
  request.rawHeaders = rawHeaders.filter((_, index) => !SHORTCUTS.includes(nameAt(index)));
}

/** Takes headers in any of the forms that `writeHead` does. */
function setHeaders(response: ServerResponse, given: GivenHeaders): void {
  const list = (Array.isArray(given) ? given : Object.entries(given ?? {})) as unknown[];
  const flat = (Array.isArray(list[0]) ? list.flat() : list) as string[];
  for (let index = 0; index < flat.length; index += 2) response.removeHeader(flat[index] as string);
  for (let index = 0; index < flat.length; index += 2)
    response.appendHeader(flat[index] as string, flat[index + 1] as string);
}

function beforeHead(response: ServerResponse, change: () => void): void {
  const { writeHead } = response;
  response.writeHead = (status: number, ...rest: unknown[]) => {
    setHeaders(response, rest.find((given) => typeof given === 'object') as GivenHeaders);
    change();
    return Reflect.apply(writeHead, response, [status, ...rest.filter((given) => typeof given === 'string')]);
  };
}

/** A reload asks again only for the page, and takes its style sheets, scripts and images from the cache if it may. */
export function keepAssetFresh(response: ServerResponse): void {
  beforeHead(response, () => {
    if (ASSET_TYPE.test(String(response.getHeader('content-type')))) response.setHeader('cache-control', 'no-cache');
  });
}

function isPlainPage(response: ServerResponse): boolean {
  const header = (name: string) => String(response.getHeader(name) ?? '');
  const isDownload = /^attachment/i.test(header('content-disposition'));
  return /^text\/html\b/i.test(header('content-type')) && !header('content-encoding') && !isDownload;
}

/** If the response turns out to be an HTML page, `suffix` is called once its headers are known. */
export function appendToPage(response: ServerResponse, suffix: () => string): void {
  const { end } = response;
  let text: string | undefined;

  beforeHead(response, () => {
    if (!isPlainPage(response)) return;
    text = suffix();
    response.removeHeader('content-length');
  });

  response.end = (...args: unknown[]) => {
    if (!response.headersSent && isPlainPage(response)) response.writeHead(response.statusCode);
    if (text === undefined || response.writableEnded) return Reflect.apply(end, response, args);
    const content = args.filter((given) => typeof given !== 'function');
    if (content[0]) Reflect.apply(response.write, response, content);
    return Reflect.apply(end, response, [text, ...args.filter((given) => typeof given === 'function')]);
  };
}
