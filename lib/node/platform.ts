import { AsyncLocalStorage } from 'node:async_hooks';
import type { ServerResponse } from 'node:http';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sleep } from '../exchange/background-work.js';
import { assetHelper, compressedCopy, controlsOf, formatsFor, themeValue } from '../extras/index.js';
import { de, es, fr, ja, zh, zhHant } from '../languages/index.js';
import { ResourceBundleMessageSource } from '../messages/resource-bundle-message-source.js';
import type { Platform } from '../resource/platform.js';
import { bunSockets } from './bun-sockets.js';
import { DiskResources } from './disk-resources.js';
import { errorDetailsPage } from './error-details.js';
import { PlainHeaders } from './plain-headers.js';
import { createTemporaryFile } from './temporary-file.js';

function toPath(root: string | URL): string {
  return root instanceof URL || root.startsWith('file:') ? fileURLToPath(root) : resolve(root);
}

async function breakResponse(env: unknown): Promise<void> {
  const outgoing = (env as { outgoing?: ServerResponse } | undefined)?.outgoing;
  // @hono/node-server reads ahead for a turn or two, and would answer an early failure with a 500 of its own.
  for (let turn = 0; outgoing && !outgoing.headersSent && turn < 3; turn++) await sleep(1);
  if (outgoing?.headersSent && !outgoing.destroyed)
    await new Promise((closed) => outgoing.once('close', closed).destroy());
}

export const platform: Platform = {
  isEdge: false,
  variables: () => process.env,
  openRoot: (root, isLive) => new DiskResources(toPath(root ?? '.'), isLive),
  messageSource: ResourceBundleMessageSource,
  languages: [de, es, fr, ja, zh, zhHant],
  extras: { assetHelper, compressedCopy, controlsOf, formatsFor, themeValue },
  errorDetailsPage,
  breakResponse,
  createResponse: PlainHeaders.responseFor,
  bunSockets,
  createLocalStorage: async () => new AsyncLocalStorage(),
  createTemporaryFile,
};
