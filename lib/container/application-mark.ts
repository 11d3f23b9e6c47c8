import type { Application } from './application.js';

/** Under `Symbol.for`, so that the command line works with an app that has its own copy of this package. */
export const APPLICATION = Symbol.for('hono-webmvc.application');

export function applicationOf(app: object): Application | undefined {
  return (app as { [APPLICATION]?: Application })[APPLICATION];
}
