import { token } from '../context/token.js';
import type { Resources } from '../resource/resources.js';

/** The values for a message's placeholders: by name, or by position for `{0}`. */
export type MessageArguments = Readonly<Record<string, unknown>> | readonly unknown[];

/** Translates codes into text. Declare a bean to replace the files under `messages/`. */
export interface MessageSource {
  /** Undefined if there is no message for the code. */
  getMessage(code: string, args: MessageArguments | undefined, locale: Intl.Locale): string | undefined;
  /** @internal */
  loadFiles?(resources: Resources): Promise<void>;
}

export const MessageSource = token<MessageSource>('MessageSource');
