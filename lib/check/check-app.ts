// The half of the check that runs in the app's process. It knows the app, and is told what the templates name.

import { resolve } from 'node:path';
import type { WebApplication } from '../container/application.js';
import { templateFoldersOf } from './app-facts.js';
import { checkHelpers, type Finding } from './helper-checks.js';
import type { LiteralCall } from './literal-calls.js';
import type { TemplatePlaces } from './places.js';

export interface AppReport {
  readonly places: TemplatePlaces;
  readonly isEmbedded: boolean;
  readonly findings: readonly Finding[];
}

/**
 * @param ownRoot where the templates are, if the app has them embedded
 * @param callsIn gives the literal calls of helpers in each of the folders
 */
export async function checkApp(
  app: WebApplication,
  ownRoot: string | undefined,
  callsIn: (places: TemplatePlaces) => Promise<LiteralCall[][]>,
): Promise<AppReport> {
  const { folders, diskRoot } = await templateFoldersOf(app);
  const places = { root: resolve(ownRoot ?? diskRoot ?? '.'), folders: folders.map(({ place }) => place) };
  const calls = await callsIn(places);
  const findings = folders.flatMap(({ facts }, index) => checkHelpers(calls[index] ?? [], facts));
  return { places, isEmbedded: !diskRoot, findings };
}
