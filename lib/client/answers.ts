import { RemoteError } from './remote-error.js';

export const ACCEPT = 'application/json, application/x-ndjson';

/** The error for a failure of the connection, or of what came over it. */
export function broken(cause: unknown): never {
  throw cause instanceof RemoteError ? cause : new RemoteError(0, { title: 'The connection failed' }, { cause });
}

export function isStream(response: Response): boolean {
  return response.ok && /ndjson/.test(response.headers.get('content-type') ?? '');
}

/** A page in place of the result, as after a redirect to a login page, is a failure whatever its status. */
export async function resultOf(response: Response): Promise<unknown> {
  const { ok, status, headers } = response;
  if (status === 204) return undefined;
  const text = await response.text();
  const isJson = /json/.test(headers.get('content-type') ?? '') && text !== '';
  if (ok && isJson) return JSON.parse(text);
  throw new RemoteError(status, ok ? { title: 'The answer is not JSON' } : Object(isJson && JSON.parse(text)));
}

/** An empty line is a sign of life, and one that starts with `!` has the problem that ends the stream. */
export async function* itemsOf(reader: ReadableStreamDefaultReader<Uint8Array>): AsyncGenerator<unknown, void> {
  const decoder = new TextDecoder();
  let rest = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = decoder.decode(chunk.value, { stream: true }).split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() as string;
    for (const line of lines) {
      if (line[0] === '!') {
        const problem = JSON.parse(line.slice(1));
        throw new RemoteError(problem.status, problem);
      }
      if (line) yield JSON.parse(line);
    }
  }
  if (rest) throw new Error('The last line is cut short');
}
