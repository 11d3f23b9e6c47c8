import type { MessageArguments } from '../messages/message-source.js';
import type { Violation } from '../schema/violations.js';
import type { WebRequest } from '../servlet/servlet-api.js';

/** Finds the messages for the errors of one object, in one locale. */
export class ErrorMessages {
  readonly #request: WebRequest;
  readonly #locale: Intl.Locale;
  readonly #objectName: string;

  constructor(request: WebRequest, locale: Intl.Locale, objectName: string) {
    this.#request = request;
    this.#locale = locale;
    this.#objectName = objectName;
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
      const message = this.#request.services.messageSource.getMessage(code, args, this.#locale);
      if (message !== undefined) return message;
    }
    return undefined;
  }
}
