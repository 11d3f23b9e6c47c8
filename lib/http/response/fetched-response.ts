import { type Awaitable, ignore } from '../../support/awaitable.js';
import { splitList } from '../headers.js';
import type { ByteStream } from '../streams.js';

const HOP_BY_HOP = ['connection', 'keep-alive', 'transfer-encoding'];
/** `fetch` decodes these on every runtime, and zstd on some. With any other in the list, it decodes nothing. */
const ALWAYS_DECODED = ['gzip', 'x-gzip', 'deflate', 'br'];
const MAGIC_NUMBERS: Readonly<Record<string, readonly number[]>> = {
  zstd: [0x28, 0xb5, 0x2f, 0xfd],
  gzip: [0x1f, 0x8b],
};

function relabel(response: Response, body: ByteStream | null, isDecoded: boolean): Response {
  const headers = new Headers(response.headers);
  for (const name of isDecoded ? [...HOP_BY_HOP, 'content-encoding', 'content-length'] : HOP_BY_HOP)
    headers.delete(name);
  const { status, statusText } = response;
  // Without `encodeBody`, workerd would encode the bytes again by their label.
  return new Response(body, { status, statusText, headers, encodeBody: 'manual' } as ResponseInit);
}

async function relabelByContent(response: Response, body: ByteStream, magic: readonly number[]): Promise<Response> {
  const [sample, whole] = body.tee();
  const reader = sample.getReader();
  const start: number[] = [];
  while (start.length < magic.length) {
    const { done, value } = await reader.read();
    if (done) break;
    start.push(...value.subarray(0, magic.length));
  }
  reader.cancel().catch(ignore);
  return relabel(response, whole, !magic.every((byte, index) => start[index] === byte));
}

/**
 * A response from `fetch`, without the headers that describe the other connection or a coding that `fetch` has since
 * undone. Undefined if there is nothing to change.
 */
export function withoutStaleHeaders(response: Response): Awaitable<Response> | undefined {
  const { headers } = response;
  const codings = splitList(headers.get('content-encoding')?.toLowerCase());
  if ((codings.length === 0 && !HOP_BY_HOP.some((name) => headers.has(name))) || !response.url) return undefined;
  const { body } = response;
  const others = codings.filter((coding) => !ALWAYS_DECODED.includes(coding));
  const mayBeDecoded = others.length > 0 && others.every((coding) => coding === 'zstd');
  const magic = mayBeDecoded && MAGIC_NUMBERS[codings.at(-1) as string];
  if (magic && body) return relabelByContent(response, body, magic);
  return relabel(response, body, codings.length > 0 && others.length === 0);
}
