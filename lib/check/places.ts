import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

export interface FolderPlace {
  readonly location: string;
  readonly suffix: string;
  /** Whether what is in its `themes/` stands in for its other templates. */
  readonly isThemed: boolean;
}

/** Where an app has its templates. */
export interface TemplatePlaces {
  readonly root: string;
  readonly folders: readonly FolderPlace[];
}

/** Where an app that keeps to the defaults would have them. Undefined if there is nothing. */
export function usualPlaces(appModule: string, ownRoot: string | undefined): TemplatePlaces | undefined {
  const roots = ownRoot === undefined ? [dirname(appModule), dirname(dirname(appModule)), '.'] : [ownRoot];
  const root = roots.find((folder) => existsSync(join(folder, 'views')));
  return root ? { root: resolve(root), folders: [{ location: 'views', suffix: '.eta', isThemed: true }] } : undefined;
}

export function areSamePlaces(first: TemplatePlaces, second: TemplatePlaces): boolean {
  const keyOf = ({ root, folders }: TemplatePlaces) =>
    JSON.stringify([
      root,
      folders.map(({ location, suffix, isThemed }) => [
        location,
        suffix,
        isThemed && existsSync(join(root, location, 'themes')),
      ]),
    ]);
  return keyOf(first) === keyOf(second);
}
