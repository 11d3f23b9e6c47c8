import { type CookieOptions, formatCookie } from '../http/cookies.js';
import { ResponseStatusException } from '../http/errors.js';
import { checkedHeader, mergeVary } from '../http/headers.js';
import { withUtf8 } from '../http/media-type.js';
import { onThisSite } from '../http/path/request-path.js';
import { encodeUrl, isRootRelative } from '../http/path/urls.js';
import { checkedStatus } from '../http/status.js';
import type { ResponseDraft } from './response-draft.js';

const SEE_OTHER_METHODS = ['PUT', 'PATCH', 'DELETE'];

/** The response being prepared. Nothing is sent until the filters have finished, so all of it can still change. */
export class WebResponse {
  /** @internal */
  readonly draft: ResponseDraft;

  constructor(draft: ResponseDraft) {
    this.draft = draft;
  }

  get status(): number {
    return this.draft.status;
  }

  setStatus(status: number): this {
    this.draft.setStatus(checkedStatus(status));
    return this;
  }

  getHeader(name: string): string | undefined {
    return this.draft.getHeader(name.toLowerCase());
  }

  /** Replaces a header; Set-Cookie lines add up. Throws if the value holds a line break. */
  setHeader(name: string, value: string): this {
    const key = checkedHeader(name, value);
    this.draft.putHeader(key, key === 'content-type' && this.draft.content.kind === 'text' ? withUtf8(value) : value);
    return this;
  }

  /** Adds a value to a header. */
  addHeader(name: string, value: string): this {
    const key = name.toLowerCase();
    const current = key === 'set-cookie' ? undefined : this.getHeader(key);
    if (current === undefined) return this.setHeader(name, value);
    return this.setHeader(name, key === 'vary' ? mergeVary(current, value) : `${current}, ${value}`);
  }

  setContentType(type: string): this {
    return this.setHeader('content-type', type);
  }

  /** Sets a cookie, for 400 days at most. The value is percent-encoded, and `cookieValue` decodes it. */
  addCookie(name: string, value: string, options?: CookieOptions): this {
    const { contextPath, origin } = this.draft.exchange;
    const path = /^__Host-/i.test(name) ? '/' : contextPath || '/';
    const secure =
      origin.startsWith('https:') || /^__(Host|Secure)-/i.test(name) || options?.sameSite?.toLowerCase() === 'none';
    return this.setHeader('set-cookie', formatCookie(name, value, { path, secure, ...options }));
  }

  /** Appends to the body. Text is sent as UTF-8, and as text/plain unless a type is set. */
  write(chunk: string | Uint8Array): this {
    this.draft.append(chunk);
    return this;
  }

  /**
   * Redirects, without adding the context path: 302, or 303 after PUT, PATCH or DELETE. A location that starts with a
   * slash stays on this site, however many slashes it has.
   */
  sendRedirect(location: string, status?: number): void {
    const { forwardedOrigin = '', inbound } = this.draft.exchange;
    const url = encodeUrl(onThisSite(location));
    const usual = SEE_OTHER_METHODS.includes(inbound.method) ? 303 : 302;
    this.draft.redirect(isRootRelative(url) ? forwardedOrigin + url : url, checkedStatus(status ?? usual));
  }

  /** Answers with the error page for the status, or with the default error document. */
  sendError(status: number, reason?: string): void {
    const cause = this.draft.exchange.error;
    this.draft.fail(new ResponseStatusException(status, reason, cause && { cause }));
  }
}
