import { toFetchRequest } from '../exchange/hono-bridge.js';
import type { FetchServlet, HttpServlet, WebRequest } from '../servlet/servlet-api.js';

function urlWithinMapping({ exchange, destination: { rawPath, prefix }, queryString }: WebRequest): string {
  const depth = prefix?.split('/').length ?? 1;
  return `${exchange.origin}/${rawPath.split('/').slice(depth).join('/')}${queryString ? `?${queryString}` : ''}`;
}

export function adaptFetchServlet(servlet: FetchServlet): HttpServlet {
  return {
    init: (config) => servlet.init?.(config),
    destroy: () => servlet.destroy?.(),
    async service(request, response) {
      const { inbound, mayHaveBody } = request.exchange;
      if (mayHaveBody && request.exchange.body.failure && !request.errorAttributes) throw request.exchange.body.failure;
      const adapted = toFetchRequest(request.exchange, urlWithinMapping(request));
      const answer = await servlet.fetch(adapted, inbound.c.env as never, inbound.executionContext);
      if (answer instanceof Response) return response.draft.send(answer);
      throw new TypeError(`The servlet "${request.destination.servlet.name}" returned no Response`);
    },
  };
}
