import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { PROJECT } from './files.js';

/** Runs the built `webmvc` command. */
export function webmvc(args: string[], cwd = PROJECT) {
  return spawnSync(process.execPath, [join(PROJECT, 'dist/webmvc.js'), ...args], { cwd, encoding: 'utf8' });
}
