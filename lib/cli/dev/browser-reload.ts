// Each page gets a script that knows the version it was made from, and reloads when the server announces another.
import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { type IncomingMessage, Server, type ServerResponse } from 'node:http';
import { join } from 'node:path';
import { appendToPage, askForWholePage, isPageRequest, keepAssetFresh } from './responses.js';

const SCRIPT_PATH = '/.webmvc/reload.js';
const VERSIONS_PATH = '/.webmvc/versions';
const INTERVAL = 200;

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
  const announce = () => {
    // An open stream would hold up the restart.
    if (!server.listening) return void response.destroy();
    const version = currentVersion();
    if (version !== announced) response.write(`data: ${version}\n\n`);
    announced = version;
  };
  const timer = setInterval(announce, INTERVAL);
  response.once('close', () => clearInterval(timer));
  announce();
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
      response.writeHead(200, { 'content-type': 'text/javascript' }).end(SCRIPT);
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
      appendToPage(response, () => scriptTag(version, String(response.getHeader('content-security-policy') ?? '')));
    }
    return passOn();
  };
}
