import { invalidConfiguration, StartupError } from '../support/startup-error.js';

/** The options of `serve`. Times are in milliseconds, and `Infinity` is no limit. */
export interface ServeOptions {
  /** The `PORT` variable by default, else 8080. 0 takes any free port. */
  readonly port?: number | undefined;
  /** The `HOST` variable by default, else 127.0.0.1. A container needs `0.0.0.0`. */
  readonly hostname?: string | undefined;
  /** How long closing waits for requests and downloads; event streams get half of it. 10,000 by default. */
  readonly shutdownTimeout?: number | undefined;
  /** How long a client may take to send its headers. 20,000 by default; 0 is no limit. */
  readonly headersTimeout?: number | undefined;
  /** How long a client may take to send a whole request, upload included. 300,000 by default; 0 is no limit. */
  readonly requestTimeout?: number | undefined;
  /** How long a client may leave a response unread. 60,000 by default; 0 is no limit. */
  readonly sendTimeout?: number | undefined;
  /** How long an idle connection stays open, which should be longer than a proxy keeps it. 72,000 by default. */
  readonly keepAliveTimeout?: number | undefined;
  /** Whether SIGTERM and SIGINT close the server and end the process. True by default. */
  readonly handleSignals?: boolean | undefined;
}

export type ServeSettings = { [Name in keyof ServeOptions]-?: NonNullable<ServeOptions[Name]> };

const TIMES = {
  shutdownTimeout: 10_000,
  headersTimeout: 20_000,
  requestTimeout: 300_000,
  sendTimeout: 60_000,
  keepAliveTimeout: 72_000,
};
const NAMES = ['port', 'hostname', 'handleSignals', ...Object.keys(TIMES)];

function portFrom(given: number | undefined): number {
  const text = String(given ?? (process.env.PORT || 8080)).trim();
  if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text);
  throw new StartupError(
    'MVC_CANNOT_LISTEN',
    `"${text}" is not a port. Set PORT, or the port option, to a number below 65536.`,
  );
}

function timeFrom(name: string, given: unknown): number {
  if (typeof given !== 'number' || !(given >= 0)) {
    throw invalidConfiguration(
      `The option ${name} of serve is ${String(given)}. Give it milliseconds, from 0 to Infinity.`,
    );
  }
  // Node's own timeouts take 0 for no limit.
  return given === Number.POSITIVE_INFINITY && name !== 'shutdownTimeout' ? 0 : Math.ceil(given);
}

export function settingsFrom(options: ServeOptions): ServeSettings {
  const unknown = Object.keys(options).find((name) => !NAMES.includes(name));
  if (unknown) throw invalidConfiguration(`serve has no option "${unknown}". Use ${NAMES.join(', ')}.`);
  const times = Object.entries(TIMES).map(([name, usual]) => [
    name,
    timeFrom(name, Reflect.get(options, name) ?? usual),
  ]);
  return {
    ...(Object.fromEntries(times) as typeof TIMES),
    port: portFrom(options.port),
    hostname: options.hostname ?? (process.env.HOST || '127.0.0.1'),
    handleSignals: options.handleSignals ?? true,
  };
}
