import { checkedStatus } from '../http/status.js';
import { type JsxElement, jsxView } from './jsx-view.js';
import { type AttributeSource, type Attributes, putAttribute, putAttributes } from './model.js';
import { isView, type View } from './view.js';

export const REDIRECT = 'redirect:';
export const FORWARD = 'forward:';

/** What a URL can hold: no objects but dates, and lists of the same. */
export function simpleValuesOf(model: Attributes): Attributes {
  const isSimple = (value: unknown) => Object(value) !== value || value instanceof Date;
  return Object.fromEntries(Object.entries(model).filter(([, value]) => [value].flat().every(isSimple)));
}

function toView(view: View | JsxElement): View {
  return isView(view as object) ? (view as View) : jsxView(view as JsxElement);
}

/**
 * A view, or its name, with its model and perhaps a status.
 * @example
 * return new ModelAndView('orders/show', { order })
 */
export class ModelAndView {
  /** Undefined if `view` is set, or if the name is to come from the request's path. */
  viewName: string | undefined;
  view: View | undefined;
  model: Record<string, unknown>;
  status: number | undefined;
  /** @internal The view name, if the client's path gave it, so that a missing view is the client's mistake. */
  nameFromPath: string | undefined;
  /** @internal What a `redirect:` takes instead of the model. */
  redirectValues: Attributes | undefined;
  /** @internal The path variables that the handler's arguments have converted. */
  pathValues: Attributes | undefined;

  constructor(view?: string | View | JsxElement, model?: AttributeSource, status?: number) {
    this.viewName = typeof view === 'string' ? view : undefined;
    this.view = typeof view === 'string' ? undefined : view && toView(view);
    this.model = model ? putAttributes({}, model) : {};
    this.status = status === undefined ? status : checkedStatus(status);
  }

  getViewName(): string | undefined {
    return this.viewName;
  }

  setViewName(name: string): this {
    this.viewName = name;
    this.view = undefined;
    return this;
  }

  setView(view: View): this {
    this.viewName = undefined;
    this.view = view;
    return this;
  }

  getModel(): Record<string, unknown> {
    return this.model;
  }

  addObject(name: string, value: unknown): this {
    putAttribute(this.model, name, value);
    return this;
  }

  addAllObjects(attributes: AttributeSource): this {
    putAttributes(this.model, attributes);
    return this;
  }

  setStatus(status: number): this {
    this.status = checkedStatus(status);
    return this;
  }
}
