import type { MessageArguments } from '../messages/message-source.js';
import type { RawIssue } from '../schema/inspect.js';
import { toViolations, type Violation } from '../schema/violations.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import type { WarnOnce } from '../support/development.js';
import { validationLanguageOf } from './validation-languages.js';

/** Finds the messages for the errors of one object, in one locale. */
export class ErrorMessages {
  readonly #request: WebRequest;
  readonly #objectName: string;
  #locale: Intl.Locale | undefined;

  /** Without a locale, none is asked for until there is an error, by when the resolver must answer at once. */
  constructor(request: WebRequest, objectName: string, locale?: Intl.Locale) {
    this.#request = request;
    this.#objectName = objectName;
    this.#locale = locale;
  }

  /** A handler adds errors without waiting, so a resolver that may need the session is asked beforehand. */
  static for(request: WebRequest, objectName: string): Awaitable<ErrorMessages> {
    if (!request.services.declaresLocales) return new ErrorMessages(request, objectName);
    return andThen(request.getLocale(), (locale) => new ErrorMessages(request, objectName, locale));
  }

  get warnOnce(): WarnOnce | undefined {
    return this.#request.exchange.host.settings.warnOnce;
  }

  violationsOf(issues: readonly RawIssue[]): Violation[] {
    return issues.length === 0 ? [] : toViolations(issues, validationLanguageOf(this.#request, this.#resolvedLocale()));
  }

  #resolvedLocale(): Intl.Locale {
    this.#locale ??= this.#request.getLocale() as Intl.Locale;
    return this.#locale;
  }

  /** A message for the very field comes first, then the schema's own, which may be a code, then one for the kind. */
  forViolation({ code, message, hasOwnMessage, details, input }: Violation, field: string): string {
    const value = typeof input === 'object' ? '' : input;
    const args = { ...details, 0: field, field, value };
    const kind = details.format ?? details.origin ?? details.expected;
    const general = hasOwnMessage ? [message.replace(/^\{(.*)\}$/, '$1')] : [`${code}.${String(kind)}`, code];
    return this.#first([...this.#specificCodes(code, field), ...general], args) ?? message;
  }

  forCode(code: string, field: string, args: MessageArguments | undefined): string | undefined {
    return this.#first([...this.#specificCodes(code, field), code], args ?? { 0: field, field });
  }

  #specificCodes(code: string, field: string): string[] {
    if (!field) return [`${code}.${this.#objectName}`];
    const names = [field, field.replace(/\[[^[\]]*\]/g, '')];
    return [...names.map((name) => `${code}.${this.#objectName}.${name}`), ...names.map((name) => `${code}.${name}`)];
  }

  #first(codes: readonly string[], args: MessageArguments): string | undefined {
    for (const code of codes) {
      const message = this.#request.services.messageSource.getMessage(code, args, this.#resolvedLocale());
      if (message !== undefined) return message;
    }
    return undefined;
  }
}
