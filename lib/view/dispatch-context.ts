import type { BindingResult } from '../binding/binding-result.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { Fragment } from '../template/template-call.js';
import type { Attributes } from './model.js';
import type { ModelAndView } from './model-and-view.js';
import type { ViewSetup } from './view.js';

/** What dispatchers keep for the length of a request, forwards and the error page included. */
export class DispatchContext {
  /** The settings of the dispatcher that has the request. */
  setup: ViewSetup | undefined;
  /** By the name of the command object. */
  bindingResults: Map<string, BindingResult<unknown>> | undefined;
  /** The latest that was rendered. */
  modelAndView: ModelAndView | undefined;
  /** Its whole model, with the globals and the path variables. */
  viewModel: Attributes | undefined;
  /** Its theme, if the dispatcher has themes. */
  theme: string | undefined;
  /** The part of it that is wanted, if not the whole. */
  fragment: Fragment | undefined;
  /** In development: the lists of errors that it has asked for, each as its object's name and its field's. */
  shownErrors: Set<string> | undefined;
  /** The flash attributes that came with the request, once they have been looked for. */
  inputFlash: Readonly<Attributes> | undefined;
  /** The flash attributes for the redirect that this request may end in. */
  outputFlash: Attributes | undefined;
  isFlashSaved = false;
  /** The locale that this request has changed to, which a cookie that it came with does not know yet. */
  chosenLocale: Intl.Locale | undefined;

  /** Begins a view. An error view may follow one that failed, and has nothing of it. */
  startView(model: Attributes, theme: string | undefined): void {
    this.viewModel = model;
    this.theme = theme;
    this.fragment = undefined;
    this.shownErrors = undefined;
  }
}

export function dispatchContextOf({ exchange }: WebRequest): DispatchContext {
  return exchange.state(DispatchContext);
}

export function viewSetupOf(request: WebRequest): ViewSetup {
  const { setup } = dispatchContextOf(request);
  if (setup) return setup;
  throw new Error('A view can only be rendered for a request that has reached a DispatcherServlet');
}
