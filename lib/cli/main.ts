#!/usr/bin/env node
import process from 'node:process';
import { parseArgs } from 'node:util';
import { toError } from '../support/errors.js';
import { type Command, CommandError, describeFailure } from './command.js';
import { ownManifest } from './manifest.js';

interface Listing {
  readonly summary: string;
  load(): Promise<{ command: Command }>;
}

const COMMANDS = new Map<string, Listing>([
  ['new', { summary: 'make a small working project', load: () => import('./new/command.js') }],
  [
    'dev',
    { summary: 'run a server, and reload it and the browser after each edit', load: () => import('./dev/command.js') },
  ],
  ['routes', { summary: "list an app's routes, or explain one request", load: () => import('./routes/command.js') }],
  ['check', { summary: "find the mistakes in an app's templates", load: () => import('./check.js') }],
  ['openapi', { summary: "write an app's OpenAPI 3.1 document", load: () => import('./openapi.js') }],
  ['embed', { summary: 'write templates and files into a module, for the edge', load: () => import('./embed.js') }],
  ['import', { summary: 'turn a Spring MVC project into TypeScript', load: () => import('./import.js') }],
]);

const HELP = `Usage: webmvc <command> [options]

${[...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(9)}${summary}`).join('\n')}

"webmvc <command> --help" describes a command, and "webmvc --version" prints the version.`;

function parse(name: string, command: Command, args: string[]) {
  try {
    return parseArgs({
      args,
      options: { ...command.options, help: { type: 'boolean', short: 'h' } },
      allowPositionals: true,
    });
  } catch (error) {
    throw new CommandError(`${toError(error).message.split('. ')[0]}. See "webmvc ${name} --help".`);
  }
}

async function main([name, ...args]: string[]): Promise<void> {
  if (name === '--help' || name === '-h' || name === 'help') return console.log(HELP);
  if (name === '--version') return console.log(ownManifest().version);
  const listing = COMMANDS.get(name ?? '');
  if (!name || !listing)
    throw new CommandError(`${name ? `There is no command "${name}".` : 'Name a command.'}\n\n${HELP}`);
  const { command } = await listing.load();
  const { values, positionals } = parse(name, command, args);
  if (values.help) console.log(command.help);
  else await command.run(positionals, values);
}

// A reader that has had enough, as `head` has, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await main(process.argv.slice(2));
} catch (thrown) {
  console.error(`webmvc: ${describeFailure(thrown)}`);
  process.exitCode = 1;
}
