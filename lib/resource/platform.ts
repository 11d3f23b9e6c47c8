import type { TemporaryFile } from '../http/multipart.js';
import type { Resources } from './resources.js';

/** All that the core asks of a runtime. The `#platform` import in package.json selects the implementation. */
export interface Platform {
  /** Whether requests from one client may reach instances that share no memory. */
  readonly isEdge: boolean;
  variables(): Readonly<Record<string, unknown>>;
  /** @param isLive whether edits to templates show at once, and their errors know their line */
  openRoot(root: string | URL | undefined, isLive: boolean): Resources;
  /** The class that reads `messages/`, where the size of a bundle does not matter. */
  readonly messageSource?: new () => object;
  /** Breaks off a response whose stream has failed, where the server would otherwise report that past the logger. */
  breakResponse?(env: unknown): Promise<void>;
  createTemporaryFile?(): Promise<TemporaryFile & { remove(): Promise<void> }>;
}
