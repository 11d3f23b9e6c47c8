import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { PROJECT } from './files.js';
import { eventually } from './waiting.js';

/** Starts a program, by default from the project's folder. It is killed, if need be, when this process ends. */
export function startProcess(command: string, args: string[], env = {}, cwd = PROJECT) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env } });
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  child.once('exit', () => process.off('exit', kill));
  const started = {
    child,
    stdout: '',
    stderr: '',
    /** Set once it has ended: its exit code, or the signal that ended it. */
    exit: undefined,
    output: () => started.stdout + started.stderr,
    /** Waits for it to end by itself, and gives `exit`. */
    async ended(limit?: number) {
      await eventually(() => started.exit !== undefined, `the end of ${args.join(' ')}`, limit).finally(kill);
      return started.exit;
    },
    /** Waits for a line such as "Listening on http://127.0.0.1:8080/", and gives that URL. */
    async listening() {
      const find = () => /http:\/\/127\.0\.0\.1:\d+(?=[/\n])/.exec(started.output())?.[0];
      await eventually(() => find() || started.exit !== undefined, `${args.join(' ')} to listen`, 120_000);
      if (!find()) throw new Error(`${args.join(' ')} did not listen:\n${started.output()}`);
      return find();
    },
    async stop() {
      kill();
      await closed;
    },
  };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (started[name] += text));
  const closed = once(child, 'close').then(([code, signal]) => {
    started.exit = code ?? signal;
  });
  return started;
}
