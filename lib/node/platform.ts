import { AsyncLocalStorage } from 'node:async_hooks';
import type { ServerResponse } from 'node:http';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ResourceBundleMessageSource } from '../messages/resource-bundle-message-source.js';
import type { Platform } from '../resource/platform.js';
import { de, es, fr, ja, zh, zhHant } from '../schema/languages/index.js';
import { DiskResources } from './disk-resources.js';
import { errorDetailsPage } from './error-details.js';
import { createTemporaryFile } from './temporary-file.js';

function toPath(root: string | URL): string {
  return root instanceof URL || root.startsWith('file:') ? fileURLToPath(root) : resolve(root);
}

async function breakResponse(env: unknown): Promise<void> {
  const outgoing = (env as { outgoing?: ServerResponse } | undefined)?.outgoing;
  if (outgoing?.headersSent && !outgoing.destroyed)
    await new Promise((closed) => outgoing.once('close', closed).destroy());
}

export const platform: Platform = {
  isEdge: false,
  variables: () => process.env,
  openRoot: (root, isLive) => new DiskResources(toPath(root ?? '.'), isLive),
  messageSource: ResourceBundleMessageSource,
  languages: [de, es, fr, ja, zh, zhHant],
  errorDetailsPage,
  breakResponse,
  createLocalStorage: async () => new AsyncLocalStorage(),
  createTemporaryFile,
};
