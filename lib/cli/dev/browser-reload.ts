// Each page gets a script that knows the version it was made from, and reloads when the server announces another.
import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { type IncomingMessage, Server, type ServerResponse } from 'node:http';
import { join } from 'node:path';
import { ERROR_PAGE_POLICY } from '../../exchange/error-details-state.js';
import { appendToPage, askForWholePage, isPageRequest, keepAssetFresh } from './responses.js';

const SCRIPT_PATH = '/.webmvc/reload.js';
const VERSIONS_PATH = '/.webmvc/versions';
const INTERVAL = 200;
const POLICY = 'content-security-policy';

/** A hidden tab does not listen, since a browser has only six connections for all the tabs of a site. */
const SCRIPT = `{
  const { version } = document.currentScript.dataset;
  let source;
  const listen = () => {
    source?.close();
    if (document.hidden) return;
    source = new EventSource(location.origin + '${VERSIONS_PATH}');
    source.onmessage = ({ data }) => data === version || location.reload();
    source.onerror = () => {
      source.close();
      setTimeout(listen, ${INTERVAL});
    };
  };
  document.addEventListener('visibilitychange', listen);
  listen();
}
`;

const EDITORS_FILE = /(?:^|[\\/])[.#]|~$/;

/** Files are compared and not watched: Node's watcher loses a file that an editor saves by replacing it. */
function stateOf(folder: string): string {
  try {
    const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) => !EDITORS_FILE.test(path));
    const files = paths.map((path) => ({ path, stats: statSync(join(folder, path), { throwIfNoEntry: false }) }));
    return files.flatMap(({ path, stats }) => (stats?.isFile() ? [path, stats.size, stats.mtimeMs] : [])).join();
  } catch {
    return 'absent';
  }
}

function announceVersions(server: Server, response: ServerResponse, currentVersion: () => string): void {
  response.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store', connection: 'close' });
  let announced: string | undefined;
  let seen = currentVersion();
  const announce = () => {
    // An open stream would hold up the restart.
    if (!server.listening) return void response.destroy();
    const version = currentVersion();
    // A change waits for one more look: code that was saved with it may be about to stop this server.
    const isSettled = version === seen;
    seen = version;
    if (!isSettled || version === announced) return;
    response.write(`data: ${version}\n\n`);
    announced = version;
  };
  const timer = setInterval(announce, INTERVAL);
  response.once('close', () => clearInterval(timer));
  announce();
}

/** The development error page allows no script, but must reload once its error is mended. */
function policyAllowingScript(response: ServerResponse): string {
  const policy = String(response.getHeader(POLICY) ?? '');
  if (policy !== ERROR_PAGE_POLICY) return policy;
  const widened = `${policy}; script-src 'self'; connect-src 'self'`;
  response.setHeader(POLICY, widened);
  return widened;
}

function scriptTag(version: string, policy: string): string {
  const nonce = /(?:script-src[^;]*|default-src(?!.*script-src)[^;]*)'nonce-([\w+/=-]+)'/.exec(policy)?.[1];
  return `<script src="${SCRIPT_PATH}" data-version="${version}"${nonce ? ` nonce="${nonce}"` : ''}></script>\n`;
}

/** Makes the pages of every HTTP server in this process reload after a restart, or an edit in one of the folders. */
export function reloadBrowsers(folders: readonly string[]): void {
  const start = randomUUID();
  const currentVersion = () =>
    createHash('sha256')
      .update([start, ...folders.map(stateOf)].join('\n'))
      .digest('hex');
  const { emit } = Server.prototype;

  Server.prototype.emit = function (this: Server, event: string, ...args: unknown[]): boolean {
    const passOn = (): boolean => Reflect.apply(emit, this, [event, ...args]);
    if (event !== 'request') return passOn();
    const [request, response] = args as [IncomingMessage, ServerResponse];
    if (request.url === SCRIPT_PATH) {
      // Cached, since a page that this server sends as it stops could no longer fetch it, and would never reload.
      const headers = { 'content-type': 'text/javascript', 'cache-control': 'max-age=86400, immutable' };
      response.writeHead(200, headers).end(SCRIPT);
      return true;
    }
    if (request.url === VERSIONS_PATH) {
      announceVersions(this, response, currentVersion);
      return true;
    }
    keepAssetFresh(response);
    if (isPageRequest(request)) {
      const version = currentVersion();
      askForWholePage(request);
      appendToPage(response, () => scriptTag(version, policyAllowingScript(response)));
    }
    return passOn();
  };
}
