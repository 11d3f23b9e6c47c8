import { EMBEDDED_FORMAT, embeddedResources } from './embedded.js';
import type { Platform } from './platform.js';

export const platform: Platform = {
  isEdge: true,
  variables: () => (globalThis as { process?: { env?: Record<string, unknown> } }).process?.env ?? {},
  openRoot: () => ({
    ...embeddedResources({ version: EMBEDDED_FORMAT, files: {}, templates: {} }),
    description: 'this runtime, which has no disk: run "webmvc embed" and pass its module as the resources option',
  }),
};
