import { ErrorDetailsState } from '../exchange/error-details-state.js';
import type { WebResponse } from '../exchange/web-response.js';
import { NoHandlerFoundException } from '../http/errors.js';
import { onThisSite } from '../http/path/request-path.js';
import { expandUrl, isRootRelative } from '../http/path/urls.js';
import { isRedirect } from '../http/status.js';
import { tagOf } from '../messages/locales.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen, firstOf, mapInOrder } from '../support/awaitable.js';
import { merged } from '../support/collections.js';
import { quoted } from '../support/development.js';
import { dispatchContextOf } from './dispatch-context.js';
import { viewFrom } from './fragments.js';
import { type Attributes, putAttribute } from './model.js';
import { FORWARD, type ModelAndView, REDIRECT } from './model-and-view.js';
import { isTheme } from './themes.js';
import type { View, ViewSetup } from './view.js';
import { evadesGuards } from './view-names.js';
import { warnOfHiddenErrors } from './view-warnings.js';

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

function resolveView(
  modelAndView: ModelAndView,
  locale: Intl.Locale,
  request: WebRequest,
  setup: ViewSetup,
): Awaitable<View> {
  const { viewName: name = '', nameFromPath } = modelAndView;
  const isRefused =
    !request.exchange.isHandlingError && evadesGuards(modelAndView, request, setup.themeResolver !== undefined);
  const found = isRefused
    ? undefined
    : firstOf(setup.viewResolvers, (resolver) => viewFrom(resolver, name, locale, request));
  return andThen(found, (view) => {
    if (view) return view;
    if (isRefused || name === nameFromPath) throw new NoHandlerFoundException(request.method, request.requestURI);
    const place = request.servletContext.settings.resources.description;
    throw new Error(
      `No resolver has the view ${quoted(name)}, which ${request.handler ?? 'an error'} asked for. Templates come from ${place}`,
    );
  });
}

function themeOf(request: WebRequest, { themeResolver: resolver }: ViewSetup): Awaitable<string | undefined> {
  if (!resolver) return undefined;
  return andThen(resolver.resolveThemeName(request), (name) =>
    isTheme(name, resolver, request) ? name : resolver.defaultThemeName,
  );
}

function show(
  view: View,
  model: Attributes,
  locale: Intl.Locale,
  request: WebRequest,
  response: WebResponse,
): Awaitable<void> {
  const { draft } = response;
  if (draft.getHeader('content-language') === undefined) draft.putHeader('content-language', tagOf(locale));
  // The helpers are synchronous, so the session is loaded for them. A view that writes JSON has no use for it.
  const session = view.contentType === 'application/json' ? undefined : request.findSession();
  const rendered = andThen(session, () => view.render(model, request, response));
  return andThen(rendered, (own) => {
    if (own instanceof Response) draft.send(own);
    if (request.servletContext.settings.warnOnce) warnOfHiddenErrors(request, response);
  });
}

/** The handler's model, over the path variables, over the globals. */
function completeModel(
  { model, pathValues }: ModelAndView,
  request: WebRequest,
  { globals }: ViewSetup,
): Awaitable<Attributes> {
  if (globals.length === 0) return merged(request.pathVariables, pathValues, model);
  const all: Attributes = {};
  const given = mapInOrder(globals, ([name, give]) =>
    andThen(give(request), (value) => putAttribute(all, name, value)),
  );
  return andThen(given, () => merged(all, merged(request.pathVariables, pathValues), model));
}

export function render(
  modelAndView: ModelAndView,
  request: WebRequest,
  response: WebResponse,
  setup: ViewSetup,
): Awaitable<void> {
  const context = dispatchContextOf(request);
  context.modelAndView = modelAndView;
  const { view, viewName = '', status } = modelAndView;
  if (viewName.startsWith(REDIRECT)) return redirect(viewName.slice(REDIRECT.length), modelAndView, request, response);
  // As in Spring, a redirect that the handler or an interceptor has sent stands.
  if (response.draft.content.kind === 'redirect') return;
  if (status !== undefined) response.setStatus(status);
  else if (!response.draft.hasStatus && hasFormErrors(request)) response.setStatus(422);
  if (viewName.startsWith(FORWARD)) return forward(viewName.slice(FORWARD.length), modelAndView, request, response);

  return andThen(request.getLocale(), (locale) =>
    andThen(themeOf(request, setup), (theme) =>
      andThen(completeModel(modelAndView, request, setup), (model) => {
        context.startView(model, theme);
        if (request.servletContext.settings.showsErrorDetails) request.exchange.state(ErrorDetailsState).model = model;
        const resolved = view ?? resolveView(modelAndView, locale, request, setup);
        return andThen(resolved, (found) => show(found, model, locale, request, response));
      }),
    ),
  );
}
