import type { Logger } from '../context/logger.js';
import { token } from '../context/token.js';
import type { Resources } from '../resource/resources.js';
import type { WarnOnce } from '../support/development.js';

/** The values for a message's placeholders: by name, or by position for `{0}`. */
export type MessageArguments = Readonly<Record<string, unknown>> | readonly unknown[];

/** Translates codes into text. Declare a bean to replace the files under `messages/`. */
export interface MessageSource {
  /** Undefined if there is no message for the code. */
  getMessage(code: string, args: MessageArguments | undefined, locale: Intl.Locale): string | undefined;
  /** @internal */
  loadFiles?(host: MessageHost): Promise<void>;
  /** Whether it has messages in this locale's language. The default messages of validation errors then follow it too. */
  hasLocale?(locale: Intl.Locale): boolean;
  /** Which of a client's locales, the most wanted first, it should be answered in. Without this, the first. */
  chooseLocale?(wanted: readonly Intl.Locale[]): Intl.Locale | undefined;
}

/** What a source that reads files needs of its application. */
export interface MessageHost {
  readonly resources: Resources;
  readonly logger: Logger;
  readonly warnOnce: WarnOnce | undefined;
}

export const MessageSource = token<MessageSource>('MessageSource');
