import type { Context } from 'hono';
import { type InputError, ResponseStatusException } from '../http/errors.js';
import { isRedirect } from '../http/status.js';
import { getWebRequest } from '../servlet/get-web-request.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { DispatchContext, dispatchContextOf } from '../view/dispatch-context.js';

/** What is known of an exchange once its headers have come. */
export interface MvcHead {
  /** The path and query that were asked for. After redirects, the last. */
  readonly path: string;
  readonly status: number;
  readonly headers: Headers;
  /** The Location of a redirect, as it was sent. */
  readonly redirectedUrl: string | undefined;
  /** The name of the handler that the request was mapped to, such as `EmployeeController.show`. */
  readonly handler: string | undefined;
  /** The last view: after a forward the target's, and after an error the error view. */
  readonly viewName: string | undefined;
  /** That view's model, with the flash attributes that came in, and without globals. */
  readonly model: Readonly<Record<string, unknown>>;
  /** The flash attributes that the handler left for the redirect's target. */
  readonly flash: Readonly<Record<string, unknown>>;
  /** The error that the request met, whether or not something rendered it. */
  readonly error: Error | undefined;
  /** What was wrong with the input: the errors of forms, bodies and single values. */
  readonly bindingErrors: readonly InputError[];
  /** The exchanges that led here, oldest first, if redirects were followed. */
  readonly redirects: readonly MvcResult[];
}

/** A response, read to its end, with what the application did to make it. */
export interface MvcResult extends MvcHead {
  readonly bytes: Uint8Array;
  /** The body as UTF-8. */
  readonly text: string;
  /** The body as JSON. If it is none, the error shows the status and how the body starts. */
  json<T = unknown>(): T;
}

/** One request that has been answered. Its body is still unread. */
export interface Answer {
  readonly url: URL;
  readonly response: Response;
  readonly context: Context | undefined;
  readonly redirects: readonly MvcResult[];
}

function bindingErrorsOf(request: WebRequest): InputError[] {
  const { error } = request.exchange;
  const results = [...(dispatchContextOf(request).bindingResults?.values() ?? [])];
  const bound = results.flatMap((result) => [...result.globalErrors, ...result.fieldErrors]);
  const raised = (error instanceof ResponseStatusException && error.errors) || [];
  // The errors of a `modelAttribute` are in both lists.
  const byKey = [...bound, ...raised].map(
    ({ field, code, message }) => [JSON.stringify([field, code, message]), { field, code, message }] as const,
  );
  return [...new Map(byKey).values()];
}

export function headOf({ url, response: { status, headers }, context, redirects }: Answer): MvcHead {
  const request = context && getWebRequest(context);
  const { modelAndView, outputFlash } = request ? dispatchContextOf(request) : new DispatchContext();
  return {
    path: url.pathname + url.search,
    status,
    headers,
    redirectedUrl: (isRedirect(status) && headers.get('location')) || undefined,
    handler: request?.handler === undefined ? undefined : String(request.handler),
    viewName: modelAndView?.viewName,
    model: { ...modelAndView?.model },
    flash: { ...outputFlash },
    error: context?.error ?? request?.exchange.error,
    bindingErrors: request ? bindingErrorsOf(request) : [],
    redirects,
  };
}

export async function readResult(answer: Answer): Promise<MvcResult> {
  const bytes = new Uint8Array(await answer.response.arrayBuffer());
  const text = new TextDecoder().decode(bytes);
  const head = headOf(answer);
  const json = () => {
    try {
      return JSON.parse(text);
    } catch (cause) {
      const start = JSON.stringify(text.slice(0, 200));
      throw new SyntaxError(`${head.path} answered ${head.status} with no JSON: ${start}`, { cause });
    }
  };
  return { ...head, bytes, text, json };
}
