import type { Attributes } from './model.js';
import { ModelAndView } from './model-and-view.js';

/**
 * The model of each view, by its name. Add yours, and both `view()` and `webmvc check` hold to them.
 * @example
 * declare module 'hono-webmvc' {
 *   interface Views { 'employees/show': { employee: Employee } }
 * }
 */
// biome-ignore lint/suspicious/noEmptyInterface: applications add its members
export interface Views {}

/** What every view may read besides its own model, such as globals and flash attributes. Add to it as to `Views`. */
// biome-ignore lint/suspicious/noEmptyInterface: applications add its members
export interface ViewGlobals {}

/** The model, which may be left out if nothing in it is required, and perhaps a status. */
type ViewArguments<Model> =
  Record<never, never> extends Model
    ? [model?: Model & Partial<ViewGlobals>, status?: number]
    : [model: Model & Partial<ViewGlobals>, status?: number];

/**
 * A view with its model, both checked against `Views`. `'employees/list :: rows'` is a fragment of a view.
 * @example
 * return view('employees/show', { employee });
 */
export function view<Name extends keyof Views & string>(
  name: Name | `${Name} :: ${string}`,
  ...[model, status]: ViewArguments<Views[Name]>
): ModelAndView {
  return new ModelAndView(name, model as Attributes | undefined, status);
}
