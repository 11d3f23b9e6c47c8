import { currentRequest } from './hono-context.js';
import type { FetchServlet, HttpServlet } from './servlet.js';
import { executionContextOf } from './shared-start.js';
import type { WebRequest } from './web-request.js';

function urlWithinMapping({ exchange, destination: { rawPath, match }, queryString }: WebRequest): string {
  const depth = match.prefix?.split('/').length ?? 1;
  return `${exchange.origin}/${rawPath.split('/').slice(depth).join('/')}${queryString ? `?${queryString}` : ''}`;
}

export function adaptFetchServlet(servlet: FetchServlet): HttpServlet {
  return {
    init: (config) => servlet.init?.(config),
    destroy: () => servlet.destroy?.(),
    async service(request, response) {
      const { c, mayHaveBody } = request.exchange;
      if (mayHaveBody && request.exchange.body.failure && !request.errorAttributes) throw request.exchange.body.failure;
      const adapted = currentRequest(request.exchange, urlWithinMapping(request));
      const answer = await servlet.fetch(adapted, c.env as never, executionContextOf(c));
      if (answer instanceof Response) return response.send(answer);
      throw new TypeError(`The servlet "${request.destination.match.holder.registration?.name}" returned no Response`);
    },
  };
}
