import {
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { toError } from '../../support/errors.js';
import { ImportError } from '../import-error.js';
import { printable } from './code.js';

export type Content = string | { readonly copyOf: string };

function nearestExisting(path: string): string {
  return existsSync(path) ? path : nearestExisting(dirname(path));
}

function checkTargets(targets: readonly string[], isForced: boolean): void {
  for (const folder of new Set(targets.map((target) => nearestExisting(dirname(target))))) {
    if (!statSync(folder).isDirectory()) throw new Error(`${folder} is a file, where a folder is needed`);
  }
  const existing = targets.filter((target) => lstatSync(target, { throwIfNoEntry: false }));
  const folder = existing.find((target) => lstatSync(target).isDirectory());
  if (folder) throw new Error(`${folder} is a folder, where a file is needed`);
  if (isForced || existing.length === 0) return;
  const others = existing.length > 1 ? `, as do ${existing.length - 1} more of the files to write` : '';
  throw new Error(`${existing[0]} exists${others}. Choose another --out, or add --force`);
}

/** Moves the staged files into place. If one fails, it puts back all that was there. */
function commit(targets: readonly string[], stage: string): void {
  const undo: (() => void)[] = [];
  const move = (from: string, to: string) => {
    renameSync(from, to);
    undo.push(() => renameSync(to, from));
  };
  try {
    for (const [index, target] of targets.entries()) {
      const made = mkdirSync(dirname(target), { recursive: true });
      if (made) undo.push(() => rmSync(made, { recursive: true }));
      if (lstatSync(target, { throwIfNoEntry: false })) move(target, join(stage, `${index}.old`));
      move(join(stage, String(index)), target);
    }
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw error;
  }
}

/** Writes all of the files, or none. */
export function writeAll(out: string, files: ReadonlyMap<string, Content>, isForced: boolean): void {
  const targets = [...files.keys()].map((path) => join(out, path));
  let stage: string | undefined;
  try {
    checkTargets(targets, isForced);
    stage = mkdtempSync(join(nearestExisting(out), '.webmvc-import-'));
    for (const [index, content] of [...files.values()].entries()) {
      if (typeof content === 'string') writeFileSync(join(stage, String(index)), content);
      else copyFileSync(content.copyOf, join(stage, String(index)));
    }
    commit(targets, stage);
  } catch (error) {
    throw new ImportError(printable(`${toError(error).message}. Nothing was written.`));
  } finally {
    if (stage) rmSync(stage, { recursive: true, force: true });
  }
}
