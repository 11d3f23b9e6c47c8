import { isHiddenPath, type Resource, type Resources } from './resources.js';

/** The files below a location whose names match, by their paths within it. */
export function filesIn(resources: Resources, location: string, names: RegExp): Map<string, Resource> {
  const paths = resources.list(location).filter((path) => names.test(path) && !isHiddenPath(path));
  const found = paths.map((path) => [path, resources.find(location, path)] as const);
  return new Map(found.filter((entry): entry is [string, Resource] => entry[1] !== undefined));
}

/**
 * Reads some files now, and gives what was made of them. Where edits are to show, it reads them again once one has
 * changed, and looks for that once in each synchronous stretch of work, such as the rendering of a page.
 */
export function madeFromFiles<T>(
  resources: Resources,
  find: () => ReadonlyMap<string, Resource>,
  make: (files: ReadonlyMap<string, Resource>) => T,
  files = find(),
): () => T {
  let made = make(files);
  let isChecked = !resources.isLive;
  return () => {
    if (isChecked) return made;
    const now = find();
    if (now.size !== files.size || [...now].some(([path, file]) => files.get(path) !== file)) made = make(now);
    files = now;
    isChecked = true;
    queueMicrotask(() => {
      isChecked = false;
    });
    return made;
  };
}
