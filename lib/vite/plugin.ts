import { compileDecorators } from './decorators.js';
import { closeAppsOnReload } from './reloading.js';

/** A plug-in for the `plugins` list of Vite or Vitest. */
export interface VitePlugin {
  readonly name: string;
}

/**
 * Lets Vite and Vitest run an app: it compiles standard decorators, which they leave alone, and closes the old app's
 * beans when the dev server reloads.
 * @example
 * export default defineConfig({ plugins: [webmvc()] })
 */
export function webmvc(): VitePlugin[] {
  return [compileDecorators(), closeAppsOnReload()];
}
