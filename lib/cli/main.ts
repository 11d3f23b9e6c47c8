#!/usr/bin/env node
import process from 'node:process';
import { parseArgs } from 'node:util';
import { toError } from '../support/errors.js';
import { type Command, CommandError } from './command.js';

interface Listing {
  readonly summary: string;
  load(): Promise<{ command: Command }>;
}

const COMMANDS = new Map<string, Listing>([
  ['embed', { summary: 'write templates and files into a module, for the edge', load: () => import('./embed.js') }],
]);

const HELP = `Usage: webmvc <command> [options]

${[...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(9)}${summary}`).join('\n')}

"webmvc <command> --help" describes a command.`;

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
  const listing = COMMANDS.get(name ?? '');
  if (!name || !listing)
    throw new CommandError(`${name ? `There is no command "${name}".` : 'Name a command.'}\n\n${HELP}`);
  const { command } = await listing.load();
  const { values, positionals } = parse(name, command, args);
  if (values.help) console.log(command.help);
  else await command.run(positionals, values);
}

try {
  await main(process.argv.slice(2));
} catch (thrown) {
  const error = toError(thrown);
  const isExpected = error instanceof CommandError || 'code' in error;
  console.error(`webmvc: ${isExpected ? error.message : error.stack}`);
  process.exitCode = 1;
}
