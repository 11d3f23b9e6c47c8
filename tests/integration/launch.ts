import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { eventually } from '../support/waiting.js';

/** Starts a program, and waits until it prints what it prints when it is ready. It ends with this process at the latest. */
export async function launch(command: string, args: string[], ready: RegExp, options = {}) {
  const child = spawn(command, args, options);
  await once(child, 'spawn').catch((cause) => {
    throw new Error(`These tests need ${command}. Install it, as with: apt-get install ${command}`, { cause });
  });
  const exited = once(child, 'exit');
  process.once('exit', () => child.kill('SIGKILL'));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  await eventually(() => ready.test(output) || child.exitCode !== null, `${command} to start`, 120_000);
  if (!ready.test(output)) throw new Error(`${command} failed to start:\n${output}`);
  return {
    child,
    announced: ready.exec(output)[0],
    async stop(signal = 'SIGKILL') {
      child.kill(signal);
      await exited;
    },
  };
}
