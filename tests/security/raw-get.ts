import { once } from 'node:events';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';

/** Sends the target as it is, where `fetch` would tidy it. */
export async function rawGet(url: string, path: string) {
  const [response] = await once(get(url, { path }), 'response');
  return { status: response.statusCode, text: await text(response) };
}
