// The names of views that come from a request's path, which is the client's text.

import type { WebRequest } from '../servlet/servlet-api.js';
import { FRAGMENT_MARK } from './fragments.js';
import { FORWARD, type ModelAndView, REDIRECT } from './model-and-view.js';
import type { RequestToViewNameTranslator, ViewSetup } from './view.js';

export function viewNameForPath(path: string): string {
  // With a first slash, `//admin/page` would name the view of `/admin/page`, and pass that path's guards.
  const name = path
    .replace(/\/$/, '')
    .replace(/\.[^./]*$/, '')
    .replace(/^\//, '%2F')
    .replaceAll(FRAGMENT_MARK, '%3A%3A');
  // Nor must it be taken for an instruction.
  return name.startsWith(REDIRECT) || name.startsWith(FORWARD) ? `/${name}` : name || 'index';
}

export const defaultTranslator: RequestToViewNameTranslator = {
  getViewName: ({ destination }) =>
    viewNameForPath(destination.lookupSegments.map((segment) => segment.replaceAll('/', '%2F')).join('/')),
};

/** Gives the default name to a ModelAndView that has no view. */
export function withViewName(modelAndView: ModelAndView, request: WebRequest, { translator }: ViewSetup): ModelAndView {
  if (modelAndView.view || modelAndView.viewName !== undefined) return modelAndView;
  modelAndView.viewName = translator.getViewName(request);
  if (/[{*?]/.test(request.bestMatchingPattern ?? '*')) modelAndView.nameFromPath = modelAndView.viewName;
  return modelAndView;
}

/**
 * Whether a name leads where the path's guards did not look: the application has built it from one segment that
 * reads as several, or as a page and its fragment, or the path itself names a theme's copy of a template.
 */
export function evadesGuards(
  { viewName = '', nameFromPath }: ModelAndView,
  request: WebRequest,
  isThemed: boolean,
): boolean {
  if (isThemed && viewName === nameFromPath && viewName.startsWith('themes/')) return true;
  const { lookupPath } = request.destination;
  if (!lookupPath.includes('%2F') && !lookupPath.includes(FRAGMENT_MARK)) return false;
  const isCompound = (text: string) => text.includes('/') || text.includes(FRAGMENT_MARK);
  const texts = [
    ...request.destination.lookupSegments,
    ...Object.values(request.pathVariables).filter((value) => !lookupPath.includes(value)),
  ];
  return texts.some((text) => isCompound(text) && `/${viewName}/`.includes(`/${text}/`));
}
