import { EMBEDDED_FORMAT, embeddedResources } from './embedded.js';
import type { LocalStorage, Platform } from './platform.js';

async function createLocalStorage<T>(): Promise<LocalStorage<T> | undefined> {
  try {
    // Put together at run time, or a bundler would want the module in the apps that never get here.
    const { AsyncLocalStorage } = await import(/* @vite-ignore */ ['node', 'async_hooks'].join(':'));
    return new AsyncLocalStorage();
  } catch {
    return undefined;
  }
}

export const platform: Platform = {
  isEdge: true,
  createLocalStorage,
  variables: () => (globalThis as { process?: { env?: Record<string, unknown> } }).process?.env ?? {},
  openRoot: () => ({
    ...embeddedResources({ version: EMBEDDED_FORMAT, files: {}, templates: {} }),
    description: 'this runtime, which has no disk: run "webmvc embed" and pass its module as the resources option',
  }),
};
