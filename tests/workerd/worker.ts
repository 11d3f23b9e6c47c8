import { join } from 'node:path';
import { PROJECT } from '../support/files.js';
import { eventually } from '../support/waiting.js';
import { bundleForWorkerd, startWorkerd } from '../support/workerd.js';

/** Bundles a module, by its path in the project, and runs it on workerd. */
export async function startWorker(entry: string, bindings = {}) {
  const worker = await startWorkerd(await bundleForWorkerd(join(PROJECT, entry)), bindings);
  const printed = (text) => eventually(() => worker.output().includes(text), `the worker to print "${text}"`);
  return { ...worker, printed };
}

export async function withWorker(entry: string, use, bindings = {}) {
  const worker = await startWorker(entry, bindings);
  try {
    await use(worker);
  } finally {
    await worker.stop();
  }
}
