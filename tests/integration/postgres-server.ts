import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';
import { folderWith } from '../support/files.js';
import { freePort } from '../support/waiting.js';
import { launch } from './launch.js';

const DEBIAN = '/usr/lib/postgresql';
const NOBODY = 65534;

/** Debian keeps the server's programs off the PATH, in a folder for each version. */
function program(name: string) {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  return versions.map((version) => join(DEBIAN, version, 'bin', name)).find(existsSync) ?? name;
}

/** The rows of one statement, over a connection of its own. */
export async function query(url: string, text: string) {
  const client = new Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

/** A PostgreSQL of its own, on a free loopback port. */
export async function startPostgres() {
  const cwd = folderWith();
  // It refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  if (user.uid) chownSync(cwd, NOBODY, NOBODY);
  const setUp = '--pgdata data --username tester --auth trust --encoding UTF8 --no-locale --no-sync'.split(' ');
  try {
    execFileSync(program('initdb'), setUp, { cwd, ...user });
  } catch (cause) {
    throw new Error('These tests need PostgreSQL. Install it, as with: apt-get install postgresql', { cause });
  }
  const port = await freePort();
  const args = ['-D', 'data', '-h', '127.0.0.1', '-p', String(port), '-k', '', '-F'];
  const server = await launch(program('postgres'), args, /ready to accept connections/, { cwd, ...user });
  const urlOf = (name: string) => `postgres://tester@127.0.0.1:${port}/${name}`;
  let count = 0;
  return {
    /** Makes an empty database, and gives its URL. */
    async createDatabase() {
      const name = `test_${++count}`;
      await query(urlOf('postgres'), `create database ${name}`);
      return urlOf(name);
    },
    stop: () => server.stop('SIGQUIT'),
  };
}
