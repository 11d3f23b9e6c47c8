import { NoHandlerFoundException, ResponseStatusException } from '../http/errors.js';
import { canonicalPath } from '../http/path/request-path.js';
import { withQuery } from '../http/path/urls.js';
import type { HttpServlet } from '../servlet/servlet-api.js';

/** Answers what no servlet can: a path without a mapping, a malformed one, and the context path without its slash. */
export const unmappedServlet: HttpServlet = {
  service(request, response) {
    const { rawPath } = request.destination;
    if (canonicalPath(rawPath) === undefined) {
      throw new ResponseStatusException(400, 'The path holds a % escape that is malformed or is not UTF-8');
    }
    if (rawPath !== '') throw new NoHandlerFoundException(request.method, request.requestURI);
    response.sendRedirect(
      withQuery(`${request.contextPath}/`, request.queryString),
      request.exchange.mayHaveBody ? 307 : 302,
    );
  },
};
