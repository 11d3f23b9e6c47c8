import type { Application } from '../../container/application.js';
import { applicationOf } from '../../container/application-mark.js';
import { toError } from '../../support/errors.js';
import { APP_MODULE_HELP, inspectApp } from '../app-module.js';
import { type Command, CommandError, soleOperand } from '../command.js';
import { explain } from './explain.js';
import { listApp } from './listing.js';
import { printExplanation, printListing } from './print.js';

function parseHeader(line: string): [string, string] {
  const colon = line.indexOf(':');
  if (colon < 1) throw new CommandError(`"${line}" is not a header. Write it like 'Accept: text/html'.`);
  return [line.slice(0, colon).trim(), line.slice(colon + 1)];
}

function parseRequest(line: string, headerLines: readonly string[]): Request {
  const [, method = 'GET', target] = /^(?:([a-z-]+)\s+)?((?:\/|https?:\/\/).*)$/i.exec(line.trim()) ?? [];
  if (!target) throw new CommandError(`"${line}" is not a request. Write it like 'GET /employees/1'.`);
  const headers = headerLines.map(parseHeader);
  const url = target.startsWith('/') ? `http://localhost${target}` : target;
  try {
    return new Request(url, { method: method.toUpperCase(), headers });
  } catch (error) {
    throw new CommandError(`The request cannot be made: ${toError(error).message}`);
  }
}

export const command: Command = {
  help: `Usage: webmvc routes APP_MODULE [options]

Lists each servlet with its mappings and filters, and each route with its handler and interceptors.
${APP_MODULE_HELP}

  --explain 'GET /x'          say what this request would meet, or why nothing matches; it is not run
  -H, --header 'Name: value'  a header of that request; may be repeated
  --json                      print JSON`,
  options: {
    explain: { type: 'string' },
    header: { type: 'string', short: 'H', multiple: true },
    json: { type: 'boolean' },
  },
  async run(operands, flags) {
    const file = soleOperand(operands, 'APP_MODULE', 'routes');
    const { explain: line, header: headers = [] } = flags as { explain?: string; header?: string[] };
    if (line === undefined && headers.length > 0) throw new CommandError('--header needs --explain.');
    const request = line === undefined ? undefined : parseRequest(line, headers);
    const show = <T>(facts: T, print: (facts: T) => string) =>
      flags.json ? JSON.stringify(facts, null, 2) : print(facts);
    const output = await inspectApp(file, async (app) => {
      const application = applicationOf(app) as Application;
      if (request) return show(await explain(application, request), printExplanation);
      return show(await listApp((await application.start()).deployment), printListing);
    });
    console.log(output);
  },
};
