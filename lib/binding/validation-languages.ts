import { isSameWriting } from '../messages/locales.js';
import type { ValidationLanguage } from '../schema/texts.js';
import type { WebRequest } from '../servlet/servlet-api.js';

function languageAmong(languages: readonly ValidationLanguage[], locale: Intl.Locale): ValidationLanguage | undefined {
  const related = languages.filter(({ tag }) => tag.split('-', 1)[0] === locale.language);
  const exact = related.find(({ tag }) => tag === locale.baseName);
  return exact ?? related.find(({ tag }) => isSameWriting(new Intl.Locale(tag), locale));
}

/**
 * The language of the default messages; undefined for English. An app that has neither a locale resolver nor messages
 * in a language is not translated, and its errors stay in the language of its pages whatever the browser prefers.
 */
export function validationLanguageOf(request: WebRequest, locale: Intl.Locale): ValidationLanguage | undefined {
  const { languages, platform } = request.exchange.host.settings;
  const { declaresLocales, messageSource } = request.services;
  const builtIn = languageAmong(platform.languages ?? [], locale);
  const isSupported = builtIn && (declaresLocales || messageSource.hasLocale?.(locale));
  return languageAmong(languages, locale) ?? (isSupported ? builtIn : undefined);
}
