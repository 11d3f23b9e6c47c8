import { serialize } from 'hono/utils/cookie';
import { DEFAULT_LIMITS } from '../../../http/limits.js';
import { requireLocale } from '../../../messages/locales.js';
import { block, type Code, chain, hasStatements, literal, literals, splitComments } from '../output/code.js';
import { accepted, type Place } from '../report.js';
import { resolved, toBoolean, toInteger } from '../values.js';
import type { XmlElement } from '../xml/element.js';
import { type Bean, namesOf } from './bean.js';
import type { BeanEntry } from './beans.js';
import { Overrides } from './config-class.js';
import type { Scope } from './scope.js';

const LOCALE_RESOLVER = /^(?:Cookie|Session|AcceptHeader|Fixed)LocaleResolver$/;

/** The beans of these classes that have the one name under which the dispatcher looks for its strategy. */
function named({ beans }: Scope, name: string, classes: RegExp): BeanEntry[] {
  return beans.where(({ element, springName }) => namesOf(element).includes(name) && classes.test(springName));
}

function addBeanMethod({ config, translation }: Scope, token: string, choices: Overrides, fallback: string): void {
  const code = choices.code(translation.report);
  if (!hasStatements(code)) return;
  const returnsAlways = code.some((line) => line.startsWith('return '));
  const body = returnsAlways ? code : [...code, `return new ${fallback}();`];
  const name = token.replace(/^./, (letter) => letter.toLowerCase());
  config.members.push([`@Bean(${token})`, ...block(`${name}(): ${token}`, body)]);
}

function objectOf(members: Code): string {
  return members.length > 0 ? `{ ${members.join(', ')} }` : '';
}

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
  const entries = named(scope, 'localeResolver', LOCALE_RESOLVER);
  const choices = new Overrides();
  for (const entry of entries) choices.add('locale', entry, entry.element, localeResolver(scope, entry.bean));
  addBeanMethod(scope, 'LocaleResolver', choices, 'AcceptHeaderLocaleResolver');
  const lastForAll = entries.findLastIndex(({ profiles }) => profiles.length === 0);
  return lastForAll >= 0 && entries.slice(lastForAll).every(({ bean }) => /^(?:Cookie|Session)/.test(bean.springName));
}

/** Java has no limit where none is given, so a file may be as large as its request, and the other way round. */
function multipartResolver({ translation }: Scope, place: Place, sizes: () => (string | undefined)[]): Code {
  return translation.report.attempt(place, 'The upload limit', () => {
    const [file, request] = sizes().map((text) =>
      text && toInteger(text) < 0 ? Number.POSITIVE_INFINITY : text && toInteger(text),
    );
    const limits = {
      maxFileSize: file ?? request,
      maxRequestSize: request ?? (Number(file) > DEFAULT_LIMITS.maxRequestSize ? file : undefined),
    };
    const members = Object.entries(limits).flatMap(([name, size]) =>
      typeof size === 'number' ? [`${name}: ${size}`] : [],
    );
    return [`return new StandardMultipartResolver(${objectOf(members)});`];
  });
}

export function translateMultipart(scope: Scope, multipartConfig: XmlElement | undefined): void {
  const { beans, config } = scope;
  const choices = new Overrides();
  const add = (entry: Pick<BeanEntry, 'profiles'>, place: Place, code: Code) =>
    hasStatements(code) ? choices.add('multipart', entry, place, code) : config.notes.push(...code);
  if (multipartConfig) {
    const sizes = () => ['max-file-size', 'max-request-size'].map((name) => multipartConfig.textOf(name) || undefined);
    add({ profiles: [] }, multipartConfig, multipartResolver(scope, multipartConfig, sizes));
  }
  for (const { bean } of beans.where(({ springName }) => springName === 'StandardServletMultipartResolver')) {
    config.notes.push(...beans.leftovers(bean));
  }
  for (const entry of beans.where(({ springName }) => springName === 'CommonsMultipartResolver')) {
    const { bean, element } = entry;
    const values = [bean.take('maxUploadSizePerFile'), bean.take('maxUploadSize')];
    const code = multipartResolver(scope, element, () => values.map((value) => value && beans.rawText(value)));
    add(entry, element, [...beans.leftovers(bean), ...code]);
  }
  addBeanMethod(scope, 'MultipartResolver', choices, 'StandardMultipartResolver');
}
