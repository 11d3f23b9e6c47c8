import type { Environment } from '../context/environment.js';
import type { Logger } from '../context/logger.js';
import type { Token } from '../context/token.js';
import type { CookieOptions } from '../http/cookies.js';
import type { Limits } from '../http/limits.js';
import type { MessageSource } from '../messages/message-source.js';
import type { Platform } from '../resource/platform.js';
import type { Resources } from '../resource/resources.js';
import type { ValidationLanguage } from '../schema/texts.js';
import type { SessionCodec } from '../session/session-codec.js';
import type { SessionStore } from '../session/session-store.js';
import type { WarnOnce } from '../support/development.js';
import type { BackgroundWork } from './background-work.js';

/** What `createApp` settles for one run of the application. */
export interface ApplicationSettings {
  readonly contextPath: string;
  readonly environment: Environment;
  readonly logger: Logger;
  readonly limits: Limits;
  readonly overrides: ReadonlyMap<Token, unknown>;
  readonly platform: Platform;
  readonly resources: Resources;
  readonly defaultMessages: MessageSource;
  /** What the application has of `lib/extras`. */
  readonly extras: object;
  /** For validation messages: those that the application names, and those of its embedded message files. */
  readonly languages: readonly ValidationLanguage[];
  readonly showsErrorDetails: boolean;
  /** Undefined outside development. */
  readonly warnOnce: WarnOnce | undefined;
}

/** How the application keeps sessions, whatever their store. */
export interface SessionSetup {
  readonly codec: SessionCodec;
  /** In seconds. */
  timeout: number;
  readonly cookie: { name: string; options: CookieOptions };
}

/** All that a request needs of the application that serves it. */
export interface ExchangeHost {
  readonly settings: ApplicationSettings;
  readonly sessions: SessionSetup;
  readonly work: BackgroundWork;
  /** The store for servlets whose context declares none. */
  sharedSessionStore(): SessionStore;
}
