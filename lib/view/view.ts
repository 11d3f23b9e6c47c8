import type { BindingSetup } from '../binding/binding-setup.js';
import { token } from '../context/token.js';
import type { WebResponse } from '../exchange/web-response.js';
import type { Schema } from '../schema/inspect.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { Awaitable } from '../support/awaitable.js';
import type { StaticSite } from './static-site.js';
import type { ThemeResolver } from './themes.js';

/** Renders a model, by writing to the response or by returning a `Response`. */
export interface View {
  /** What content negotiation takes it to produce. */
  readonly contentType?: string;
  render(model: Record<string, unknown>, request: WebRequest, response: WebResponse): Awaitable<Response | void>;
}

/** Finds the view for a name. Declared resolvers replace the default one, and are asked by `@Order` or `order`. */
export interface ViewResolver {
  readonly order?: number | undefined;
  /** Undefined or null passes the name on to the next resolver. */
  resolveViewName(viewName: string, locale: Intl.Locale, request: WebRequest): Awaitable<View | undefined | null>;
}

export const ViewResolver = token<ViewResolver>('ViewResolver');

/** Names the view for a handler that does not. By default `/users/list.html` gives `users/list`. */
export interface RequestToViewNameTranslator {
  getViewName(request: WebRequest): string;
}

export const RequestToViewNameTranslator = token<RequestToViewNameTranslator>('RequestToViewNameTranslator');

/** Gives a value for the model of every view. */
export type ViewGlobal = (request: WebRequest) => unknown;

/** How one dispatcher renders. */
export interface ViewSetup extends BindingSetup {
  readonly viewResolvers: readonly ViewResolver[];
  readonly translator: RequestToViewNameTranslator;
  readonly globals: readonly (readonly [name: string, value: ViewGlobal])[];
  /** The schemas of the command objects, by name, which tell how a form prints their fields. */
  readonly commandSchemas: ReadonlyMap<string, readonly Schema[]>;
  readonly themeResolver: ThemeResolver | undefined;
  /** Those of all the application's dispatchers that have started. */
  readonly staticSites: readonly StaticSite[];
  /** The media types that the application has given to extensions. */
  readonly mediaTypes: ReadonlyMap<string, string>;
}

export function isView(value: object): value is View {
  return typeof (value as View).render === 'function';
}
