import { ResponseEntity } from 'hono-webmvc';

/** lib/client as a minified script that declares `client`. The build puts it here. */
declare const CLIENT_SCRIPT: string;

function hashOf(text: string): string {
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) >>> 0;
  return `${text.length.toString(36)}-${hash.toString(36)}`;
}

/** The module that a page imports. It finds the calls' URL from its own, whatever context path or proxy is between. */
export function browserModuleFor(names: readonly string[]): ResponseEntity<string> {
  const text = `${CLIENT_SCRIPT}
const calls = client.createClient(new URL('.', import.meta.url));
export const RemoteError = client.RemoteError;
export default Object.fromEntries(${JSON.stringify(names)}.map((name) => [name, calls[name]]));
`;
  return ResponseEntity.ok(text).eTag(hashOf(text)).cacheControl('no-cache');
}
