import type { WebResponse } from '../exchange/web-response.js';
import { NoHandlerFoundException } from '../http/errors.js';
import { onThisSite } from '../http/path/request-path.js';
import { expandUrl, isRootRelative } from '../http/path/urls.js';
import { isRedirect } from '../http/status.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen, firstOf, mapInOrder } from '../support/awaitable.js';
import { dispatchContextOf } from './dispatch-context.js';
import type { Attributes } from './model.js';
import { FORWARD, type ModelAndView, REDIRECT } from './model-and-view.js';
import type { RequestToViewNameTranslator, View, ViewSetup } from './view.js';

export function viewNameForPath(path: string): string {
  const name = path.replace(/\/$/, '').replace(/\.[^./]*$/, '');
  // A path is the client's text, and must not be taken for an instruction.
  return name.startsWith(REDIRECT) || name.startsWith(FORWARD) ? `/${name}` : name || 'index';
}

export const defaultTranslator: RequestToViewNameTranslator = {
  getViewName: (request) => viewNameForPath(request.destination.lookupSegments.join('/')),
};

/** Gives the default name to a ModelAndView that has no view. */
export function withViewName(modelAndView: ModelAndView, request: WebRequest, { translator }: ViewSetup): ModelAndView {
  if (modelAndView.view || modelAndView.viewName !== undefined) return modelAndView;
  modelAndView.viewName = translator.getViewName(request);
  if (/[{*?]/.test(request.bestMatchingPattern ?? '')) modelAndView.nameFromPath = modelAndView.viewName;
  return modelAndView;
}

/** A URL of the application: its placeholders filled, and the context path before it if it starts with a slash. */
export function applicationUrl(
  request: WebRequest,
  template: string,
  values?: Attributes,
  fallbacks?: Attributes,
): string {
  const url = expandUrl(template, values, fallbacks);
  return isRootRelative(url) ? request.contextPath + url : url;
}

function redirect(
  target: string,
  { status, redirectValues }: ModelAndView,
  request: WebRequest,
  response: WebResponse,
): void {
  const location = applicationUrl(request, onThisSite(target), redirectValues, request.pathVariables);
  response.sendRedirect(location, status ?? (isRedirect(response.status) ? response.status : undefined));
}

function forward(
  target: string,
  { model, pathValues }: ModelAndView,
  request: WebRequest,
  response: WebResponse,
): Awaitable<void> {
  for (const [name, value] of Object.entries({ ...request.pathVariables, ...pathValues, ...model }))
    request.setAttribute(name, value);
  return request.container.forward(request, response, target);
}

function hasFormErrors(request: WebRequest): boolean {
  const { exchange } = request;
  const results = dispatchContextOf(request).bindingResults;
  return results !== undefined && !exchange.isHandlingError && [...results.values()].some((result) => result.hasErrors);
}

function resolveView(name: string, locale: Intl.Locale, request: WebRequest, setup: ViewSetup): Awaitable<View> {
  const found = firstOf(setup.viewResolvers, (resolver) => resolver.resolveViewName(name, locale, request));
  return andThen(found, (view) => {
    if (view) return view;
    if (name === dispatchContextOf(request).modelAndView?.nameFromPath)
      throw new NoHandlerFoundException(request.method, request.requestURI);
    const place = request.servletContext.settings.resources.description;
    throw new Error(
      `No resolver has the view "${name}", which ${request.handler ?? 'an error'} asked for. Templates come from ${place}`,
    );
  });
}

/** The handler's model, over the path variables, over the globals. */
function completeModel(
  { model, pathValues }: ModelAndView,
  request: WebRequest,
  { globals }: ViewSetup,
): Awaitable<Attributes> {
  if (globals.length === 0) return { ...request.pathVariables, ...pathValues, ...model };
  const values = mapInOrder(globals, ([name, give]) => andThen(give(request), (value) => [name, value] as const));
  return andThen(values, (entries) => ({
    ...Object.fromEntries(entries),
    ...request.pathVariables,
    ...pathValues,
    ...model,
  }));
}

export function render(
  modelAndView: ModelAndView,
  request: WebRequest,
  response: WebResponse,
  setup: ViewSetup,
): Awaitable<void> {
  dispatchContextOf(request).modelAndView = modelAndView;
  const { view, viewName = '', status } = modelAndView;
  if (viewName.startsWith(REDIRECT)) return redirect(viewName.slice(REDIRECT.length), modelAndView, request, response);
  // As in Spring, a redirect that the handler or an interceptor has sent stands.
  if (response.draft.content.kind === 'redirect') return;
  if (status !== undefined) response.setStatus(status);
  else if (!response.draft.hasStatus && hasFormErrors(request)) response.setStatus(422);
  if (viewName.startsWith(FORWARD)) return forward(viewName.slice(FORWARD.length), modelAndView, request, response);

  return andThen(request.getLocale(), (locale) =>
    andThen(view ?? resolveView(viewName, locale, request, setup), (resolved) =>
      andThen(completeModel(modelAndView, request, setup), (model) => {
        if (response.getHeader('content-language') === undefined)
          response.draft.putHeader('content-language', tagOf(locale));
        return andThen(
          resolved.render(model, request, response),
          (own) => void (own instanceof Response && response.draft.send(own)),
        );
      }),
    ),
  );
}

// Asking a locale for its tag goes through ICU each time.
const TAGS = new WeakMap<Intl.Locale, string>();

function tagOf(locale: Intl.Locale): string {
  return TAGS.get(locale) ?? (TAGS.set(locale, locale.baseName).get(locale) as string);
}
