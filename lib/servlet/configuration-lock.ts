import { StartupError } from '../support/startup-error.js';

/** Refuses configuration once the application has started, when it could no longer take effect. */
export class ConfigurationLock {
  #isClosed = false;

  close(): void {
    this.#isClosed = true;
  }

  check(action: string): void {
    if (!this.#isClosed) return;
    throw new StartupError('MVC_LATE_CONFIGURATION', `${action} was called after the start. Call it in onStartup().`);
  }
}
