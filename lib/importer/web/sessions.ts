import { ConfigurationLock } from '../../servlet/configuration-lock.js';
import { SessionCookieConfig } from '../../servlet/session-cookie-config.js';
import { type Code, chain, hasStatements, literal } from '../output/code.js';
import { accepted, type Report, Untranslatable } from '../report.js';
import { resolved, toBoolean, toInteger } from '../values.js';
import type { XmlElement } from '../xml/element.js';

const YEAR_IN_MINUTES = 365 * 24 * 60;

function toSameSite(text: string): string {
  const value = ['Strict', 'Lax', 'None'].find((each) => each.toLowerCase() === text.toLowerCase());
  if (value) return value;
  throw new Untranslatable(`"${text}" is not Strict, Lax or None`);
}

const COOKIE_SETTINGS = [
  ['name', 'setName', resolved],
  ['domain', 'setDomain', resolved],
  ['path', 'setPath', resolved],
  ['http-only', 'setHttpOnly', toBoolean],
  ['secure', 'setSecure', toBoolean],
  ['max-age', 'setMaxAge', toInteger],
] as const;

function cookieCode(cookie: XmlElement, report: Report): Code {
  const trial = new SessionCookieConfig({ name: 'SESSION', options: {} }, new ConfigurationLock());
  const link = (
    element: XmlElement | undefined,
    method: keyof SessionCookieConfig & `set${string}`,
    convert: (text: string) => string | number | boolean,
  ) =>
    element
      ? report.attempt(element, `The session cookie's <${element.tag.name}>`, () => {
          const value = convert(element.text);
          accepted(() => trial[method](value as never));
          return [`.${method}(${typeof value === 'string' ? literal(value) : value})`];
        })
      : [];
  const sameSite = cookie.children.find(({ children }) =>
    children.some(({ tag, text }) => tag.name === 'attribute-name' && /^samesite$/i.test(text)),
  );
  const links = [
    ...COOKIE_SETTINGS.flatMap(([tag, method, convert]) => link(cookie.first(tag), method, convert)),
    ...link(sameSite?.skip().first('attribute-value'), 'setSameSite', toSameSite),
  ];
  return hasStatements(links) ? chain('servletContext', ['.getSessionCookieConfig()', ...links]) : links;
}

function timeoutCode(timeout: XmlElement, report: Report): Code {
  return report.attempt(timeout, '<session-timeout>', () => {
    const minutes = toInteger(timeout.text);
    const notes =
      minutes > 0 ? [] : report.todo(timeout, 'Sessions cannot last forever here, so they expire after a year.');
    return [...notes, `servletContext.setSessionTimeout(${minutes > 0 ? minutes : YEAR_IN_MINUTES});`];
  });
}

export function translateSessions(webApp: XmlElement, report: Report): Code {
  return webApp.all('session-config').flatMap((config) => {
    for (const child of config.children)
      if (child.tag.name === 'tracking-mode' && child.text === 'COOKIE') child.read();
    return [
      ...config.all('session-timeout').flatMap((timeout) => timeoutCode(timeout, report)),
      ...config.all('cookie-config').flatMap((cookie) => cookieCode(cookie, report)),
    ];
  });
}
