import type { TemporaryFile } from '../http/body/multipart.js';
import type { PlainResponse } from '../http/response/plain-response.js';
import type { ValidationLanguage } from '../schema/texts.js';
import type { Resources } from './resources.js';

/** What we use of an AsyncLocalStorage. */
export interface LocalStorage<T> {
  getStore(): T | undefined;
  run<R>(store: T, work: () => R): R;
}

/** What the development error page tells of a failed request. */
export interface ErrorDetails {
  readonly status: number;
  readonly error: Error;
  /** The request, its route and its handler. */
  readonly facts: readonly string[];
  readonly parameters: readonly (readonly [string, string])[];
  readonly headers: readonly (readonly [string, string])[];
  /** Undefined if no model had been made. */
  readonly modelKeys: readonly string[] | undefined;
}

/** The `websocket` option of `Bun.serve`. */
export interface BunSocketHandlers {
  open(socket: { readonly data: unknown }): void;
  message(socket: { readonly data: unknown }, message: unknown): void;
  close(socket: { readonly data: unknown }, code: number, reason: string): void;
}

/** All that the core asks of a runtime. The `#platform` import in package.json selects the implementation. */
export interface Platform {
  /** Whether requests from one client may reach instances that share no memory. */
  readonly isEdge: boolean;
  variables(): Readonly<Record<string, unknown>>;
  /** @param isLive whether edits to templates, messages and themes show at once */
  openRoot(root: string | URL | undefined, isLive: boolean): Resources;
  /** The class that reads `messages/`, where the size of a bundle does not matter. */
  readonly messageSource?: new () => object;
  /** The languages of validation messages that need not be asked for, likewise. */
  readonly languages?: readonly ValidationLanguage[];
  /** All of `lib/extras`, likewise. */
  readonly extras?: object;
  /** The development error page, where there are source files to show. */
  errorDetailsPage?(details: ErrorDetails, resources: Resources): string;
  /** Breaks off a response whose stream has failed, where the server would otherwise report that past the logger. */
  breakResponse?(env: unknown): Promise<void>;
  /** Makes the `Response` that a middleware is given, where there is a quicker way than the usual one. */
  createResponse?(plain: PlainResponse): Response;
  /** Undefined if the runtime has no AsyncLocalStorage. */
  createLocalStorage<T>(): Promise<LocalStorage<T> | undefined>;
  readonly bunSockets?: BunSocketHandlers;
  createTemporaryFile?(): Promise<TemporaryFile & { remove(): Promise<void> }>;
}
