import { createClient } from 'hono-webmvc/client';
import { remote } from 'hono-webmvc/remoting';
import { startApp } from '../support/app.js';

/** A started app that exposes the bean at `/remote`, with a client for it and a way to call it by hand. */
export async function exposed(Bean, methods, { web = [], ...parts } = {}) {
  const app = await startApp({ web: [Bean, remote('/remote', Bean, methods), ...web], ...parts });
  const post = (name: string, body: string, headers = {}) =>
    app.request(`/remote/${name}`, {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/json', ...headers },
    });
  return { app, post, client: createClient('/remote', { fetch: (url, init) => app.request(url, init) }) };
}

export function failureOf(work: Promise<unknown>) {
  return work.then(
    (value) => Promise.reject(new Error(`It gave ${JSON.stringify(value)}`)),
    (error) => error,
  );
}

/** The items of a stream, and after them its error if it breaks. */
export async function itemsOf(stream) {
  const items = [];
  try {
    for await (const item of stream) items.push(item);
  } catch (error) {
    items.push(error);
  }
  return items;
}
