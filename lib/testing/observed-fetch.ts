import type { Context, Hono, MiddlewareHandler } from 'hono';
import { MOCK_PRINCIPAL } from '../exchange/exchange-request.js';

/** What `createApp` returns, or a Hono app that one is mounted in, whatever its type parameters. */
export interface TestableApp {
  basePath(path: string): unknown;
  start?(): Promise<void>;
}

type Router = Hono['router'];

/**
 * Sends a request to the app, and gives its Hono context too. `parent.route('/', app)` would lose the app's own
 * `notFound` and path options; `basePath` makes a copy that has them, and the copy's router puts one middleware first.
 */
export async function observedFetch(
  app: TestableApp,
  request: Request,
  { bindings, principal }: { readonly bindings?: object; readonly principal?: object },
): Promise<{ response: Response; context: Context | undefined }> {
  let context: Context | undefined;
  const handler: MiddlewareHandler = (c, next) => {
    context = c;
    if (principal) c.set(MOCK_PRINCIPAL, principal);
    return next();
  };
  const observer = [[handler, { basePath: '/', path: '/*', method: 'ALL', handler }], {}];
  const copy = app.basePath('/') as Hono;
  const { router } = copy;
  const match = (method: string, path: string) => {
    const [handlers, ...parameters] = router.match(method, path);
    return [[observer, ...handlers], ...parameters];
  };
  copy.router = { match } as Router;
  const response = await copy.fetch(request, bindings);
  return { response, context };
}
