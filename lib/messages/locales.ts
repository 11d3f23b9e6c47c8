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

// Asking a locale for its tag goes through ICU each time.
const TAGS = new WeakMap<Intl.Locale, string>();

/** The locale's tag, without extensions. */
export function tagOf(locale: Intl.Locale): string {
  return TAGS.get(locale) ?? (TAGS.set(locale, locale.baseName).get(locale) as string);
}

/** English, Spanish and Portuguese each have two standards. These locales follow one, and their other regions the other. */
const ONE_STANDARD = /^(?:en-(?:US|CA|PH|PR)|es-(?:ES|GQ)|pt-BR)$/;

function likeness(first: Intl.Locale, second: Intl.Locale): number {
  const [a, b] = [first.maximize(), second.maximize()];
  const standardOf = ({ language, region }: Intl.Locale) => ONE_STANDARD.test(`${language}-${region}`);
  return (
    4 * Number(a.script === b.script) + 2 * Number(a.region === b.region) + Number(standardOf(a) === standardOf(b))
  );
}

/** The candidate that is most like the first of the wanted locales; the later ones settle ties. */
export function closestTo(wanted: readonly Intl.Locale[], candidates: readonly Intl.Locale[]): Intl.Locale | undefined {
  const compare = (a: Intl.Locale, b: Intl.Locale) =>
    wanted.reduce((order, locale) => order || likeness(locale, b) - likeness(locale, a), 0);
  return [...candidates].sort(compare)[0];
}
