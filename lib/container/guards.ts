import { withFormLoaded } from '../exchange/body-reading.js';
import type { WebResponse } from '../exchange/web-response.js';
import { canonicalPath } from '../http/path/request-path.js';
import type { CorsVerdict, Guard, HttpServlet, WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen, firstOf } from '../support/awaitable.js';

const NO_CORS: CorsVerdict = { isPreflight: false, trustsOrigin: false };

function admits(verdict: unknown, guard: Guard, response: WebResponse): boolean {
  if (verdict === true) return true;
  if (verdict instanceof Response) response.draft.send(verdict);
  else if (verdict !== false) {
    throw new TypeError(
      `check of ${guard.constructor.name} returned ${String(verdict)}. Return true, false or a Response`,
    );
  } else if (!response.draft.isAnswered && !response.draft.hasStatus) response.sendError(403);
  return false;
}

/** Whether every guard admits the request. A malformed path, which leads to nothing but a 400, needs none. */
export function askGuards(
  guards: readonly Guard[],
  servlet: HttpServlet,
  request: WebRequest,
  response: WebResponse,
): Awaitable<boolean> {
  if (!canonicalPath(request.destination.rawPath)) return true;
  return withFormLoaded(request, () => {
    const cors = servlet.previewCors?.(request, response) ?? NO_CORS;
    const refuses = (guard: Guard) =>
      andThen(guard.check(request, response, cors), (verdict) =>
        admits(verdict, guard, response) ? undefined : guard,
      );
    return andThen(firstOf(guards, refuses), (refuser) => refuser === undefined);
  });
}
