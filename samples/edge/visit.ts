import { Component, inject, Scope, WebRequest } from 'hono-webmvc';

/** Made anew for each request. On Workers, that is also the scope for a database connection. */
@Component()
@Scope('request')
export class Visit {
  readonly id = crypto.randomUUID();
  /** Cloudflare adds this header. */
  readonly country = inject(WebRequest).getHeader('cf-ipcountry');
}
