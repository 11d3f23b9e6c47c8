import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';
import { PROJECT } from './files.js';

const COMMAND = join(PROJECT, 'dist/webmvc.js');

/** Runs the built `webmvc` command. */
export function webmvc(args: string[], cwd = PROJECT, variables = {}) {
  return spawnSync(process.execPath, [COMMAND, ...args], {
    cwd,
    env: { ...process.env, ...variables },
    encoding: 'utf8',
  });
}

let runs = 0;

/** The same within this process, for a small part of the cost. Not for commands that load an app, nor two at once. */
export async function webmvcHere(args: string[], cwd = PROJECT) {
  const result = { status: 0, stdout: '', stderr: '' };
  const writerTo =
    (stream: string) =>
    (...values) => {
      result[stream] += `${format(...values)}\n`;
    };
  const [{ log, warn, error }, { argv, exitCode }, folder] = [console, process, process.cwd()];
  const listeners = process.stdout.listeners('error');
  Object.assign(console, { log: writerTo('stdout'), warn: writerTo('stderr'), error: writerTo('stderr') });
  Object.assign(process, { argv: [process.execPath, COMMAND, ...args], exitCode: 0 });
  process.chdir(cwd);
  try {
    await import(`${pathToFileURL(COMMAND)}?run=${runs++}`);
    return { ...result, status: process.exitCode };
  } finally {
    Object.assign(console, { log, warn, error });
    Object.assign(process, { argv, exitCode });
    process.chdir(folder);
    for (const added of process.stdout.listeners('error'))
      if (!listeners.includes(added)) process.stdout.off('error', added);
  }
}
