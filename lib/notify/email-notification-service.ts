import { causeChain } from '../support/errors.js';
import { escapeHtml } from '../support/html.js';
import type { ErrorNotification, NotificationService } from './notification.js';

/**
 * A nodemailer message. In `subject`, `text` and `html`, these are filled in: `{name}`, `{message}`, `{stack}`,
 * `{priority}`, `{method}`, `{path}`, `{time}` and `{suppressed}`.
 */
export interface MailTemplate {
  readonly from?: string;
  readonly to: string | string[];
  readonly cc?: string | string[];
  readonly bcc?: string | string[];
  readonly replyTo?: string;
  readonly subject?: string;
  readonly text?: string;
  readonly html?: string;
}

/** The part of a nodemailer transport that the service uses. */
export interface MailTransport {
  sendMail(message: MailTemplate): Promise<unknown>;
}

const SUBJECT = '[{priority}] {name}: {message}';
const TEXT =
  '{method} {path} failed at {time}.\nErrors like it held back since the last mail: {suppressed}\n\n{stack}\n';
const MAX_SUBJECT_VALUE = 200;

function valuesOf({ error, time, ...rest }: ErrorNotification): Map<string, unknown> {
  const name = error.name === 'Error' ? error.constructor.name : error.name;
  const stack = causeChain(error).map((cause) => cause.stack ?? String(cause));
  return new Map(
    Object.entries({
      ...rest,
      name,
      message: error.message,
      stack: stack.join('\nCaused by: '),
      time: time.toISOString(),
    }),
  );
}

function oneLine(text: string): string {
  return text.slice(0, MAX_SUBJECT_VALUE).replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');
}

/** Mails each notification through a nodemailer transport. */
export class EmailNotificationService implements NotificationService {
  readonly #transport: MailTransport;
  readonly #template: MailTemplate;

  constructor(transport: MailTransport, template: MailTemplate) {
    this.#transport = transport;
    this.#template = template;
  }

  notify(notification: ErrorNotification): Promise<unknown> {
    const values = valuesOf(notification);
    const fill = (template: string, protect: (text: string) => string) =>
      template.replace(/\{(\w+)\}/g, (placeholder, name: string) =>
        values.has(name) ? protect(String(values.get(name))) : placeholder,
      );
    const { subject = SUBJECT, text = TEXT, html } = this.#template;
    const content = { subject: fill(subject, oneLine), text: fill(text, String), html: html && fill(html, escapeHtml) };
    return this.#transport.sendMail({ ...this.#template, ...content });
  }
}
