import { parseLocale } from './locales.js';

/** A region after `_` is in upper case, as Java writes it, or `sms_fr` would be Skolt Sami in France. */
const TAG = /^([a-z]{2,3})([_-][A-Za-z]{4})?(?:(_[A-Z]{2}|-[A-Za-z]{2}|[_-]\d{3})(?:[_-]([A-Za-z\d]+))?)?$/;
const LOOSE_TAG = /^([a-z]{2})()(_[a-z]{2})$/;
const SCRIPTS = /^(?:Han[st]|Latn|Cyrl|Arab)$/;

/** Words such as `app`, `msg` and `nav` are codes of small languages too, but of none that has plural rules or dates. */
function isLanguage(code: string, hasRegion: boolean): boolean {
  const locale = new Intl.Locale(code);
  if (code.length === 3 && locale.language !== code) return false;
  if (code.length === 2 || hasRegion) return locale.maximize().script !== undefined;
  return [Intl.PluralRules, Intl.DateTimeFormat].some((service) => service.supportedLocalesOf(locale.language)[0]);
}

function toLocale(text: string): Intl.Locale | undefined {
  if (text === 'no_NO_NY') return new Intl.Locale('nn-NO');
  const [, language, script = '', region = '', variant] = TAG.exec(text) ?? LOOSE_TAG.exec(text) ?? [];
  // In `app-de` or `ui-de_forms`, what looks like a region is more likely the language.
  const hasRegion = /[A-Z\d]/.test(region);
  if (!language || !isLanguage(language, hasRegion) || (variant && !hasRegion)) return undefined;
  // Java allows any variant, and a tag only those of five to eight characters, or of four that start with a digit.
  const ending = variant ? `-${/^\d\w{3}$/.test(variant) ? variant : variant.padEnd(5, '0').slice(0, 8)}` : '';
  const locale = parseLocale(language + script + region + ending);
  const isOddScript = locale?.script && locale.script !== new Intl.Locale(language).maximize().script;
  return isOddScript && !SCRIPTS.test(String(locale.script)) ? undefined : locale;
}

function stemOf(path: string): string {
  return path.replace(/\.\w+$/, '');
}

function endingsOf(name: string, separators: RegExp): string[] {
  return [name, ...[...name.matchAll(separators)].map(({ index }) => name.slice(index + 1))];
}

/** The locale of `messages_zh_CN.properties`, `zh-CN.json` or `zh-CN/forms.json`; empty for the fallback files. */
export function localeOfFile(path: string): string {
  const [name = '', ...folders] = stemOf(path).split('/').reverse();
  const [byName, byFolder] = [endingsOf(name, /[_.]/g), folders].map((texts) => texts.map(toLocale).find(Boolean));
  if (byName && byFolder && byName.language !== byFolder.language) {
    throw new Error(`its name says ${byName}, but its folder says ${byFolder}`);
  }
  return (byName ?? byFolder)?.baseName ?? '';
}

/** A locale that a name may only seem to have: `messages_DE`, `messages-de`, or `messages_tpi` for Tok Pisin. */
export function doubtfulLocaleOfFile(path: string): string | undefined {
  const names = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  const [name = '', ...folders] = stemOf(path).split('/').reverse();
  const isNamed = (text: string, locale: Intl.Locale | undefined) =>
    locale &&
    /^(?!new$)[a-z]{2,3}(?:$|[_-])/i.test(text) &&
    text.toLowerCase().startsWith(locale.language) &&
    names.of(locale.language);
  const found = [...endingsOf(name, /[_.-]/g), ...folders].find((text) => isNamed(text, parseLocale(text)));
  return parseLocale(found)?.baseName;
}
