import { ignore } from '../support/awaitable.js';
import { type Answer, headOf, type MvcHead } from './mvc-result.js';

/** A response whose body is read piece by piece, and may never end. */
export interface MvcStream extends MvcHead {
  /** The text from where the last call stopped up to and with the marker. Throws if the body ends before that. */
  readUntil(marker: string): Promise<string>;
  /** Leaves, as a client that disconnects does. */
  close(): Promise<void>;
}

export function openStream(answer: Answer, connection: AbortController): MvcStream {
  const reader = answer.response.body?.getReader();
  const decoder = new TextDecoder();
  let unread = '';
  return {
    ...headOf(answer),
    async readUntil(marker) {
      while (!unread.includes(marker)) {
        const chunk = (await reader?.read())?.value;
        if (!chunk) throw new Error(`The body ended before ${JSON.stringify(marker)}, with ${JSON.stringify(unread)}`);
        unread += decoder.decode(chunk, { stream: true });
      }
      const text = unread.slice(0, unread.indexOf(marker) + marker.length);
      unread = unread.slice(text.length);
      return text;
    },
    async close() {
      connection.abort();
      // A body that has failed has told `readUntil`, and needs no cancelling.
      await reader?.cancel().catch(ignore);
    },
  };
}
