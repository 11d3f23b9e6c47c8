import type { WebRequest } from '../servlet/servlet-api.js';
import { quoted } from '../support/development.js';
import { dispatchContextOf, viewSetupOf } from './dispatch-context.js';
import { warnInView } from './view-warnings.js';

/** The name of the request's theme, or with a key one of its values. */
export function themeValue(request: WebRequest, key: string | undefined): string {
  const { themeResolver } = viewSetupOf(request);
  if (!themeResolver) throw new Error('theme() needs a ThemeResolver bean, such as a CookieThemeResolver');
  const { defaultThemeName } = themeResolver;
  const { theme = defaultThemeName } = dispatchContextOf(request);
  if (key === undefined) return theme;
  const themes = request.servletContext.settings.resources.themes();
  const value = themes.get(theme)?.get(key) ?? themes.get(defaultThemeName)?.get(key);
  if (value === undefined) warnInView(request, `The theme ${quoted(theme)} has no value ${quoted(key)}.`);
  return value ?? '';
}
