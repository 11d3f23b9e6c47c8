import { serialize } from 'hono/utils/cookie';
import { requireLocale } from '../../messages/locales.js';
import { type Code, chain, literal, literals, objectOf, splitComments } from '../output/code.js';
import { accepted } from '../report.js';
import { resolved, toBoolean, toInteger } from '../values.js';
import { type Bean, namesOf } from './bean.js';
import { Overrides } from './config-class.js';
import type { Scope } from './scope.js';

const LOCALE_RESOLVER = /^(?:Cookie|Session|AcceptHeader|Fixed)LocaleResolver$/;

function tagOf(text: string): string {
  return accepted(() => requireLocale(resolved(text))).toString();
}

/** The literal for a cookie's name, path or domain, if a cookie can have it. */
function cookieText(text: string, option?: 'path' | 'domain'): string {
  resolved(text);
  accepted(() => (option ? serialize('name', '', { [option]: text }) : serialize(text, '')));
  return literal(text);
}

function cookieArguments({ beans }: Scope, bean: Bean): [notes: Code, text: string] {
  const [nameNotes, [name]] = splitComments(beans.translate(bean, ['cookieName', '0'], cookieText));
  const [notes, options] = splitComments([
    ...beans.translate(bean, 'cookieMaxAge', (text) => {
      const maxAge = toInteger(text);
      accepted(() => serialize('name', '', { maxAge }));
      return `maxAge: ${maxAge}`;
    }),
    ...beans.translate(bean, 'cookiePath', (text) => `path: ${cookieText(text, 'path')}`),
    ...beans.translate(bean, 'cookieDomain', (text) => `domain: ${cookieText(text, 'domain')}`),
    ...beans.translate(bean, 'cookieSecure', (text) => `secure: ${toBoolean(text)}`),
    ...beans.translate(bean, 'cookieHttpOnly', (text) => `httpOnly: ${toBoolean(text)}`),
  ]);
  return [[...nameNotes, ...notes], options.length > 0 ? `${name ?? "'locale'"}, ${objectOf(options)}` : (name ?? '')];
}

function localeResolver(scope: Scope, bean: Bean): Code {
  const { beans, translation } = scope;
  const isFixed = bean.springName === 'FixedLocaleResolver';
  const [notes, args] = bean.springName === 'CookieLocaleResolver' ? cookieArguments(scope, bean) : [[], ''];
  const method = isFixed ? 'setSupportedLocales' : 'setDefaultLocale';
  const supported = bean.take('supportedLocales');
  return chain(`return new ${isFixed ? 'AcceptHeaderLocaleResolver' : bean.springName}(${args})`, [
    ...notes,
    ...beans.translate(
      bean,
      isFixed ? ['defaultLocale', '0'] : 'defaultLocale',
      (text) => `.${method}(${literal(tagOf(text))})`,
    ),
    ...(supported
      ? translation.report.attempt(supported.place, 'The property supportedLocales', () => [
          `.setSupportedLocales(${literals(beans.texts(supported).map(tagOf))})`,
        ])
      : []),
    ...beans.leftovers(bean),
  ]);
}

/** True if, under any profile, the resolver can keep a choice of locale. */
export function translateLocaleResolver(scope: Scope): boolean {
  // A dispatcher finds its locale resolver by this name alone.
  const entries = scope.beans.where(
    ({ element, springName }) => namesOf(element).includes('localeResolver') && LOCALE_RESOLVER.test(springName),
  );
  const choices = new Overrides();
  for (const entry of entries) choices.add('locale', entry, entry.element, localeResolver(scope, entry.bean));
  scope.config.addBean('LocaleResolver', choices.code(scope.translation.report), 'AcceptHeaderLocaleResolver');
  const lastForAll = entries.findLastIndex(({ profiles }) => profiles.length === 0);
  return lastForAll >= 0 && entries.slice(lastForAll).every(({ bean }) => /^(?:Cookie|Session)/.test(bean.springName));
}
