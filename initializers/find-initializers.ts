import { ORDER, PROFILE } from '../lib/context/decorators.js';
import type { Environment } from '../lib/context/environment.js';
import type { Class } from '../lib/support/classes.js';
import { byOrder, toArray, UNORDERED } from '../lib/support/collections.js';
import { StartupError } from '../lib/support/startup-error.js';
import { AbstractContextLoaderInitializer } from './abstract-context-loader-initializer.js';
import { AbstractDispatcherServletInitializer } from './abstract-dispatcher-servlet-initializer.js';
import type { WebApplicationInitializer } from './web-application-initializer.js';

/** An initializer's class, or an instance. */
export type Initializer = (new () => WebApplicationInitializer) | WebApplicationInitializer;

/** One initializer, several, or a module (`import * as initializers`) that exports some. */
export type InitializerSource = Initializer | readonly Initializer[] | Readonly<Record<string, unknown>>;

function isInitializer(value: unknown): value is Initializer {
  const holder = typeof value === 'function' ? value.prototype : value;
  return typeof (holder as WebApplicationInitializer | undefined)?.onStartup === 'function';
}

/** `abstract` leaves no trace at run time, but a class that another export extends, or that lacks a hook, is a base. */
function isBaseClass(candidate: Initializer, all: readonly Initializer[]): boolean {
  if (typeof candidate !== 'function') return false;
  if (all.some((other) => (typeof other === 'function' ? other.prototype : other) instanceof candidate)) return true;
  // A hook may be a field, which only an instance has.
  const lacks = (base: Class, hook: string) =>
    (candidate === base || candidate.prototype instanceof base) &&
    !(hook in candidate.prototype || hook in new candidate());
  return (
    lacks(AbstractContextLoaderInitializer, 'createRootApplicationContext') ||
    lacks(AbstractDispatcherServletInitializer, 'getServletMappings')
  );
}

function exportedBy(module: object): Initializer[] {
  const all = [...new Set(Object.values(module))].filter(isInitializer);
  return all.filter((candidate) => !isBaseClass(candidate, all));
}

/** New instances of the initializers whose `@Profile` is active, by `@Order`. */
export function findInitializers(source: InitializerSource, environment: Environment): WebApplicationInitializer[] {
  const isModule = typeof source === 'object' && source !== null && !Array.isArray(source) && !isInitializer(source);
  const found: unknown[] = isModule ? exportedBy(source) : toArray(source);
  if (found.length === 0 || !found.every(isInitializer)) {
    throw new StartupError(
      'MVC_NO_INITIALIZER',
      'createApp was given no initializer, or something that is not one. Pass a class with onStartup, a list of them, or a module that exports one.',
    );
  }
  const typeOf = (initializer: Initializer) =>
    typeof initializer === 'function' ? initializer : initializer.constructor;
  return found
    .map((initializer) => ({
      initializer,
      order: ORDER.ofClass(typeOf(initializer)) ?? UNORDERED,
      profiles: PROFILE.ofClass(typeOf(initializer)),
    }))
    .filter(({ profiles }) => !profiles || environment.matchesProfiles(...profiles))
    .sort(byOrder)
    .map(({ initializer }) => (typeof initializer === 'function' ? new initializer() : initializer));
}
