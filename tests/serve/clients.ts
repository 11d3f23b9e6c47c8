import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { PROJECT } from '../support/files.js';
import { startProcess } from '../support/server-process.js';
import { eventually } from '../support/waiting.js';

/** A limit that no test waits out: what ends in time did not end by it. */
export const NEVER = 600_000;

// Bundled once, packages and all, since one file starts far sooner than many.
const PROGRAM = join(PROJECT, `tests/serve/program-${process.pid}.gen.js`);
buildSync({
  entryPoints: [join(PROJECT, 'tests/serve/program.ts')],
  outfile: PROGRAM,
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'es2022',
});
process.on('exit', () => rmSync(PROGRAM));

export function startProgram(scenario = {}, env = {}) {
  const args = [PROGRAM, JSON.stringify(scenario)];
  const program = startProcess(process.execPath, args, { PORT: '0', HOST: '', ...env });
  return Object.assign(program, {
    printed: (text) => eventually(() => program.stdout.includes(text), `the program to print "${text}"`),
    proceed: () => program.child.stdin.write('\n'),
  });
}

export async function runningProgram(scenario = {}, env = {}) {
  const program = startProgram(scenario, env);
  return Object.assign(program, { url: await program.listening() });
}

/** A bare connection that has sent this text, and keeps what comes back. */
export async function rawClient(url: string, text = '') {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  await once(socket, 'connect');
  const client = {
    socket,
    received: '',
    closed: () => eventually(() => socket.closed, 'the server to close the connection'),
    receives: (expected) => eventually(() => client.received.includes(expected), `"${expected}" from the server`),
  };
  socket.on('data', (chunk) => (client.received += chunk)).on('error', () => {});
  socket.write(text);
  return client;
}

export const get = (path: string) => `GET ${path} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n`;

export const postHead = (path: string, length: number, type = 'text/plain') =>
  `POST ${path} HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: ${type}\r\nContent-Length: ${length}\r\n\r\n`;

/** Waits until the server has stopped accepting. */
export function refusing(url: string) {
  const isRefused = () =>
    rawClient(url).then(
      ({ socket }) => !socket.destroy(),
      (error) => error.code === 'ECONNREFUSED',
    );
  return eventually(isRefused, 'the server to refuse connections');
}
