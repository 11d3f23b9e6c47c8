// The model of each template in views/. The compiler holds handlers to it, and "webmvc check" the templates.
import 'hono-webmvc';

declare module 'hono-webmvc' {
  interface Views {
    layout: { title: string };
    home: Record<never, never>;
    greeting: { greeting: string };
  }
}
