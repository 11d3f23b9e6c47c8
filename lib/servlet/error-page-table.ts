import { type Class, lineage } from '../support/classes.js';
import { findInCauses } from '../support/errors.js';
import { invalidConfiguration, StartupError } from '../support/startup-error.js';

/** The error pages of the application, or of one servlet. */
export class ErrorPageTable {
  readonly #pages = new Map<number | Class, string>();

  add(cause: number | Class<Error>, path: string): void {
    const name = typeof cause === 'number' ? cause : cause.name;
    if (!path.startsWith('/') || (typeof cause === 'number' && !(cause >= 400 && cause <= 599))) {
      throw invalidConfiguration(
        `The error page for ${name} is "${path}". Give a status from 400 to 599, and a path that starts with /.`,
      );
    }
    const earlier = this.#pages.get(cause) ?? path;
    if (earlier !== path) {
      throw new StartupError(
        'MVC_DUPLICATE_MAPPING',
        `${name} has two error pages, ${earlier} and ${path}. Remove one.`,
      );
    }
    this.#pages.set(cause, path);
  }

  /** By class, nearest first, then by status. A page for all errors does not take those that have a status. */
  find(error: Error, ownStatus: number | undefined): string | undefined {
    const pages = this.#pages;
    const byClass = (candidate: Error) =>
      lineage(candidate.constructor)
        .map((type) => (type === Error ? undefined : pages.get(type)))
        .find(Boolean);
    if (ownStatus !== undefined) return byClass(error) ?? pages.get(ownStatus);
    return findInCauses(error, byClass) ?? pages.get(Error) ?? pages.get(500);
  }
}
