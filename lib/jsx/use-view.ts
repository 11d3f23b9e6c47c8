import { raw } from 'hono/html';
import { createContext, createElement, useContext } from 'hono/jsx';
import type { HtmlEscapedString } from 'hono/utils/html';
import type { ViewGlobals } from '../view/declared-views.js';
import type { FormControls } from '../view/form-controls.js';
import type { FormField } from '../view/form-field.js';
import { jsxContext } from '../view/jsx-view.js';
import { type ViewHelpers, viewHelpers } from '../view/view-helpers.js';

/** The helpers of templates, and the model. What gives HTML is marked as such, so it needs no `raw()`. */
export interface JsxViewHelpers<Model = Record<string, unknown>>
  extends Omit<ViewHelpers, 'field' | 'json' | 'fragment'> {
  readonly model: Model & ViewGlobals;
  field(path: string, format?: string): FormField<HtmlEscapedString>;
  json(value: unknown): HtmlEscapedString;
}

const CONTROLS = ['input', 'textarea', 'checkbox', 'select', 'radios', 'errorList'] satisfies (keyof FormControls)[];

const Current = createContext<(() => JsxViewHelpers) | undefined>(undefined);

function withMarkedControls(field: FormField): FormField<HtmlEscapedString> {
  const marked = CONTROLS.map((name) => {
    const control = field[name] as (...args: unknown[]) => string;
    return [name, (...args: unknown[]) => raw(control(...args))];
  });
  return Object.assign(field, Object.fromEntries(marked));
}

jsxContext.wrap = (element, model, request) => {
  let made: JsxViewHelpers | undefined;
  const make = (): JsxViewHelpers => {
    const { field, json, fragment: _, ...helpers } = viewHelpers(model, request);
    return {
      ...helpers,
      model: model as JsxViewHelpers['model'],
      field: (path, format) => withMarkedControls(field(path, format)),
      json: (value) => raw(json(value)),
    };
  };
  return createElement(Current.Provider as never, { value: () => (made ??= make()) }, element as string);
};

/**
 * Gives a component the model and the helpers of the view that is being rendered. Call it before any `await`.
 * @example
 * const Link = ({ id }: { id: number }) => {
 *   const { url, t } = useView();
 *   return <a href={url('/employees/{id}', { id })}>{t('show')}</a>;
 * };
 */
export function useView<Model = Record<string, unknown>>(): JsxViewHelpers<Model> {
  const helpers = useContext(Current);
  if (helpers) return helpers() as JsxViewHelpers<Model>;
  throw new Error('useView() works only in a component of the JSX that a handler returned, and before any await');
}
