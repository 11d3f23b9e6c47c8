// An app is loaded in a process of its own, which is this same command run again. Only so can a loader be put before
// it, all that it writes be kept off standard output, and timers or sockets that it leaves open be ended.

import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import process from 'node:process';
import { pathToFileURL } from 'node:url';
import type { WebApplication } from '../container/application.js';
import { applicationOf } from '../container/application-mark.js';
import { ignore } from '../support/awaitable.js';
import { CommandError, describeFailure } from './command.js';
import { manifestFor } from './manifest.js';
import { envFileFor, installedModule, requireFile } from './project.js';

export const APP_MODULE_HELP = `APP_MODULE is a JavaScript or TypeScript file that exports what createApp returns. The app is started and closed
again, but not served, with the settings of development.env. What it logs goes to standard error.`;

/** @param ask puts a question to the process that the user started */
type Inspect = (app: WebApplication, ask: (question: string) => Promise<string>) => Promise<string>;

/** The app may send messages of its own, so ours has a key that marks it. */
interface Message {
  readonly webmvc?: { output?: string; failure?: string; question?: string; answer?: string };
}

const CHILD_MARK = 'WEBMVC_INSPECTS_APP';

export function isAppProcess(): boolean {
  return Boolean(process.env[CHILD_MARK] && process.send);
}

/** Node's own type stripping will not do, as it does not know decorators. */
function loaderArguments(file: string): string[] {
  if (!/\.[cm]?tsx?$/.test(file)) return [];
  const tsx = installedModule('tsx', file);
  // What is loaded before tsx does not pass through its hooks, which are slow.
  const ours = installedModule('hono-webmvc', file);
  if (tsx) return [...(ours ? ['--import', ours] : []), '--import', tsx];
  throw new CommandError(
    `${file} is TypeScript, and its project has no tsx to load it. Run "npm install --save-dev tsx", or name the compiled JavaScript.`,
  );
}

function appIn(exports: Record<string, unknown>, file: string): WebApplication {
  const isApp = (value: unknown): value is WebApplication => applicationOf(Object(value)) !== undefined;
  const [app, other] = isApp(exports.default) ? [exports.default] : new Set(Object.values(exports).filter(isApp));
  if (app && !other) return app;
  const problem = app ? 'exports several apps, and none as its default' : 'exports no app';
  throw new CommandError(`${file} ${problem}. Name a module that has: export default createApp(…)`);
}

/** TypeScript outside a package of type "module" is CommonJS to tsx, and can reach this package only if it is required. */
async function load(path: string): Promise<Record<string, unknown>> {
  const isCommonJs = path.endsWith('.cts') || (/\.tsx?$/.test(path) && manifestFor(path).type !== 'module');
  return isCommonJs ? createRequire(path)(path) : import(pathToFileURL(path).href);
}

function askParent(question: string): Promise<string> {
  return new Promise((resolve) => {
    process.channel?.ref();
    process.once('message', ({ webmvc }: Message) => {
      process.channel?.unref();
      resolve(webmvc?.answer ?? '');
    });
    process.send?.({ webmvc: { question } } satisfies Message);
  });
}

async function runOnApp(file: string, inspect: Inspect): Promise<string> {
  const app = appIn(await load(resolve(file)), file);
  try {
    return await inspect(app, askParent);
  } finally {
    await app.close();
  }
}

/** Loads the app of a module, has the parent told what `inspect` makes of it, closes it, and ends the process. */
export async function reportToParent(file: string, inspect: Inspect): Promise<never> {
  delete process.env[CHILD_MARK];
  process.once('disconnect', () => process.exit(1));
  // A start that waits for nothing should end this process, and not hang it.
  process.channel?.unref();
  const webmvc = await runOnApp(file, inspect).then(
    (output) => ({ output }),
    (error: unknown) => ({ failure: describeFailure(error) }),
  );
  await new Promise((sent) => process.send?.({ webmvc } satisfies Message, sent));
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
  process.exit(0);
}

/** Runs this command again in the app's process, and gives what that reports. `answer` gets its questions. */
export async function askChild(file: string, answer?: (question: string) => Promise<string>): Promise<string> {
  requireFile(file);
  const envFile = envFileFor(file);
  const child = fork(process.argv[1] as string, process.argv.slice(2), {
    execArgv: [...process.execArgv, ...(envFile ? [`--env-file=${envFile}`] : []), ...loaderArguments(file)],
    env: { ...process.env, [CHILD_MARK]: '1' },
    stdio: ['ignore', 2, 2, 'ipc'],
  });
  let result: Message['webmvc'];
  child.on('message', (message: Message | null) => {
    const question = message?.webmvc?.question;
    if (question === undefined) result ??= message?.webmvc;
    else answer?.(question).then(reply, giveUp);
  });
  const reply = (text: string) => child.send({ webmvc: { answer: text } } satisfies Message, ignore);
  const giveUp = (error: unknown) => {
    result = { failure: describeFailure(error) };
    child.kill();
  };
  const [code, signal] = await once(child, 'close');
  if (result?.output !== undefined) return result.output;
  throw new CommandError(
    result?.failure ?? `${file} ended (${signal ?? `exit code ${code}`}) before its app was read.`,
  );
}

/** Loads the app of a module, gives what `inspect` makes of it, and closes it. What precedes the call runs twice. */
export function inspectApp(file: string, inspect: Inspect): Promise<string> {
  return isAppProcess() ? reportToParent(file, inspect) : askChild(file);
}
