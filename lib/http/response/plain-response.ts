import type { Bytes } from '../../support/bytes.js';

/** A whole response that needs no `Response` object. */
export interface PlainResponse {
  readonly status: number;
  /** By lower-case name. */
  readonly headers: Record<string, string>;
  readonly cookies: readonly string[] | undefined;
  readonly body: string | Bytes | null;
}
