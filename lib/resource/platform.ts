import type { TemporaryFile } from '../http/body/multipart.js';
import type { ValidationLanguage } from '../schema/texts.js';
import type { Resources } from './resources.js';

/** What we use of an AsyncLocalStorage. */
export interface LocalStorage<T> {
  getStore(): T | undefined;
  run<R>(store: T, work: () => R): R;
}

/** All that the core asks of a runtime. The `#platform` import in package.json selects the implementation. */
export interface Platform {
  /** Whether requests from one client may reach instances that share no memory. */
  readonly isEdge: boolean;
  variables(): Readonly<Record<string, unknown>>;
  /** @param isLive whether edits to templates show at once, and their errors know their line */
  openRoot(root: string | URL | undefined, isLive: boolean): Resources;
  /** The class that reads `messages/`, where the size of a bundle does not matter. */
  readonly messageSource?: new () => object;
  /** The languages of validation messages that need not be asked for, likewise. */
  readonly languages?: readonly ValidationLanguage[];
  /** Breaks off a response whose stream has failed, where the server would otherwise report that past the logger. */
  breakResponse?(env: unknown): Promise<void>;
  /** Undefined if the runtime has no AsyncLocalStorage. */
  createLocalStorage<T>(): Promise<LocalStorage<T> | undefined>;
  createTemporaryFile?(): Promise<TemporaryFile & { remove(): Promise<void> }>;
}
