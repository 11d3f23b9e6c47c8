import { filesIn, madeFromFiles } from '../resource/live-files.js';
import type { Resource, Resources, Themes } from '../resource/resources.js';
import { toError } from '../support/errors.js';
import { invalidConfiguration } from '../support/startup-error.js';
import { readPropertiesFile } from './message-files.js';

const VALUES = /^([^/]+)\.properties$/i;
const STAND_IN = /^([^/]+)\//;

function valuesOf(path: string, file: Resource): Map<string, string> {
  try {
    return readPropertiesFile(file.bytes());
  } catch (error) {
    throw invalidConfiguration(`themes/${path}: ${toError(error).message}. Correct the file.`);
  }
}

function toThemes(files: ReadonlyMap<string, Resource>): Themes {
  const themes = new Map<string, Map<string, string>>();
  for (const [path, file] of files) {
    const name = VALUES.exec(path)?.[1];
    themes.set(name ?? (STAND_IN.exec(path)?.[1] as string), name ? valuesOf(path, file) : new Map());
  }
  return themes;
}

/** A theme is a file of values in `themes/`, a folder of templates in `views/themes/`, or both. */
export function readThemes(resources: Resources): () => Themes {
  const find = () =>
    new Map([...filesIn(resources, 'views/themes', STAND_IN), ...filesIn(resources, 'themes', VALUES)]);
  return madeFromFiles(resources, find, toThemes);
}
