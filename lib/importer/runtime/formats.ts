import { isNull, number, test, text } from './values.js';

type Options = Readonly<Record<string, unknown>>;

/** The part of DecimalFormat's patterns that is known here: text, digits with groups and a fraction, and text. */
export const NUMBER_PATTERN = /^([^#0,.;'‰]*)(#*,(?=[#0]{3}(?![#0])))?#*(0*)(?:\.(0*)(#*))?([^#0,.;'‰E]*)$/;
/** The same for SimpleDateFormat. */
export const DATE_PATTERN = /^(?:[yMdEHhmsSa]|'[^']*'|[^A-Za-z'])*$/;

const DIGIT_OPTIONS = {
  minIntegerDigits: 'minimumIntegerDigits',
  minFractionDigits: 'minimumFractionDigits',
  maxFractionDigits: 'maximumFractionDigits',
};

function partOf(parts: readonly { type: string; value: string }[], wanted: string): string {
  return parts.find(({ type }) => type === wanted)?.value ?? '';
}

function byDatePattern(date: Date, pattern: string, locale: string, timeZone: string): string {
  if (!DATE_PATTERN.test(pattern)) throw new Error(`The date pattern ${pattern} is not supported`);
  const part = (type: string, options: Intl.DateTimeFormatOptions, language = locale) =>
    partOf(new Intl.DateTimeFormat(language, { ...options, timeZone }).formatToParts(date), type);
  const digits = (type: string, width: number, hourCycle: 'h12' | 'h23' = 'h23') =>
    String(Number(part(type, { [type]: 'numeric', hourCycle }, 'en'))).padStart(width, '0');
  const name = (width: number) => (width > 3 ? 'long' : 'short');
  const letters: Record<string, (width: number) => string> = {
    y: (width) => (width === 2 ? digits('year', 2).slice(-2) : digits('year', width)),
    M: (width) => (width > 2 ? part('month', { month: name(width), day: 'numeric' }) : digits('month', width)),
    d: (width) => digits('day', width),
    E: (width) => part('weekday', { weekday: name(width), day: 'numeric' }),
    H: (width) => digits('hour', width),
    h: (width) => digits('hour', width, 'h12'),
    m: (width) => digits('minute', width),
    s: (width) => digits('second', width),
    S: (width) => String(date.getUTCMilliseconds()).padStart(width, '0'),
    a: () => part('dayPeriod', { hour: 'numeric', hourCycle: 'h12' }),
  };
  return pattern.replace(/'((?:[^']|'')*)'|([A-Za-z])\2*/g, (whole, quoted: string | undefined, letter: string) =>
    quoted === undefined ? (letters[letter]?.(whole.length) ?? '') : quoted.replaceAll("''", "'") || "'",
  );
}

/** JSTL's `fmt:` tags. Options have the names of the tags' attributes. */
export class Formats {
  locale: Intl.Locale;
  timeZone = 'UTC';
  #chosen: Intl.Locale | undefined;
  readonly #isSpringView: boolean;

  constructor(locale: Intl.Locale, isSpringView: boolean) {
    this.locale = locale;
    this.#isSpringView = isSpringView;
  }

  /** In a view of Spring's, the request's locale holds until the page names a bundle. */
  setLocale(value: unknown): void {
    if (text(value)) this.#chosen = new Intl.Locale(text(value).replaceAll('_', '-'));
    if (!this.#isSpringView) this.setBundle();
  }

  setBundle(): void {
    this.locale = this.#chosen ?? this.locale;
  }

  formatNumber(value: unknown, options: Options = {}): string | undefined {
    if (text(value) === '') return undefined;
    const settings: Record<string, unknown> = { roundingMode: 'halfEven', useGrouping: true };
    let [prefix, suffix] = ['', ''];
    if (options.pattern) {
      const match = NUMBER_PATTERN.exec(text(options.pattern));
      if (!match) throw new Error(`The number pattern ${text(options.pattern)} is not supported`);
      const [, before = '', groups, whole = '', fixed = '', optional = '', after = ''] = match;
      [prefix, suffix] = [before, after];
      settings.useGrouping = groups !== undefined;
      settings.minimumIntegerDigits = whole.length || 1;
      settings.minimumFractionDigits = fixed.length;
      settings.maximumFractionDigits = fixed.length + optional.length;
      settings.dropsZero = whole === '' && fixed !== '';
    } else if (options.type) settings.style = text(options.type).toLowerCase().replace('number', 'decimal');
    if (settings.style === 'currency') settings.currency = options.currencyCode ?? 'USD';
    if ('groupingUsed' in options) settings.useGrouping = test(options.groupingUsed);
    for (const [name, option] of Object.entries(DIGIT_OPTIONS))
      if (name in options) settings[option] = number(options[name]);
    const amount = number(value) * ((prefix + suffix).includes('%') ? 100 : 1);
    const parts = new Intl.NumberFormat(this.locale.baseName, settings).formatToParts(
      prefix ? Math.abs(amount) : amount,
    );
    const symbol = options.currencyCode ? undefined : (options.currencySymbol ?? this.#currencySymbol());
    const printed = parts.map(({ type, value }) => {
      if (type === 'integer' && settings.dropsZero && Math.abs(amount) < 1 && value === '0') return '';
      return type === 'currency' ? text(symbol ?? value) : value;
    });
    return (prefix && amount < 0 ? '-' : '') + prefix + printed.join('') + suffix;
  }

  formatDate(value: unknown, options: Options = {}): string | undefined {
    if (isNull(value)) return undefined;
    if (!(value instanceof Date)) throw new TypeError('Only a Date can be formatted as a date');
    const timeZone = text(options.timeZone) || this.timeZone;
    if (options.pattern) return byDatePattern(value, text(options.pattern), this.locale.baseName, timeZone);
    const type = text(options.type).toLowerCase() || 'date';
    const style = (name: string) => text(options[name]).toLowerCase().replace('default', '') || 'medium';
    const styles: object = {
      ...(type !== 'time' && { dateStyle: style('dateStyle') }),
      ...(type !== 'date' && { timeStyle: style('timeStyle') }),
    };
    return new Intl.DateTimeFormat(this.locale.baseName, { ...styles, timeZone }).format(value);
  }

  parseNumber(value: unknown, options: Options = {}): number | undefined {
    if (text(value).trim() === '') return undefined;
    const parts = new Intl.NumberFormat(this.locale.baseName).formatToParts(1234567.8);
    const parsed = Number.parseFloat(
      text(value).replaceAll(partOf(parts, 'group'), '').replace(partOf(parts, 'decimal'), '.'),
    );
    if (Number.isNaN(parsed)) throw new TypeError('The text does not start with a number');
    return test(options.integerOnly) ? Math.trunc(parsed) : parsed;
  }

  /** The pattern has numbers only, and the time is UTC. */
  parseDate(value: unknown, options: Options): Date | undefined {
    if (text(value).trim() === '') return undefined;
    const letters: string[] = [];
    const source = text(options.pattern).replace(
      /'([^']*)'|([A-Za-z])\2*|[^\w']/g,
      (whole, quoted?: string, letter?: string) => {
        if (!letter) return (quoted ?? whole).replace(/\W/g, '\\$&');
        letters.push(letter);
        return `(\\d{1,${Math.max(whole.length, letter === 'y' ? 4 : 2)}})`;
      },
    );
    const match = new RegExp(`^${source}`).exec(text(value).trim());
    if (!match) throw new TypeError(`The text is not a date in the form ${text(options.pattern)}`);
    const of = (letter: string, fallback = 0) =>
      letters.includes(letter) ? Number(match[letters.indexOf(letter) + 1]) : fallback;
    return new Date(Date.UTC(of('y', 1970), of('M', 1) - 1, of('d', 1), of('H'), of('m'), of('s'), of('S')));
  }

  /** Java takes the currency from the locale's region. Intl has no such table, so others get the generic sign. */
  #currencySymbol(): string {
    return this.locale.region === 'US' ? '$' : '¤';
  }
}
