import { invalidConfiguration } from '../support/startup-error.js';

export type LocaleLike = Intl.Locale | string;

const MAX_TAG_LENGTH = 64;

/** Reads a language tag, or Java's form of one (`zh_CN`). Undefined if it is neither. */
export function parseLocale(tag: string | undefined): Intl.Locale | undefined {
  try {
    return tag && tag.length <= MAX_TAG_LENGTH ? new Intl.Locale(tag.trim().replaceAll('_', '-')) : undefined;
  } catch {
    return undefined;
  }
}

export function isSameWriting(first: Intl.Locale, second: Intl.Locale): boolean {
  return first.language === second.language && first.maximize().script === second.maximize().script;
}

export function requireLocale(locale: LocaleLike): Intl.Locale {
  const parsed = typeof locale === 'string' ? parseLocale(locale) : locale;
  if (parsed) return parsed;
  throw invalidConfiguration(`"${locale}" is not a locale. Write a language tag, such as en or zh-CN.`);
}
