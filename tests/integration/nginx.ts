import { chmodSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { folderWith, PROJECT } from '../support/files.js';
import { startProcess } from '../support/server-process.js';
import { eventually, freePort } from '../support/waiting.js';

/** The nginx block of the manual, as it is printed there. */
export const MANUALS_BLOCK = /^```nginx\n(.*?)^```/ms.exec(readFileSync(join(PROJECT, 'docs/deploying.md'), 'utf8'))[1];

function configFor(port: number, block: string) {
  const folders = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`);
  return `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
    http { access_log off; ${folders.join(' ')} server { listen 127.0.0.1:${port}; ${block} } }`;
}

/** A real nginx on a free loopback port, with this block before the server at `upstream`. */
export async function startNginx(upstream: string, block = MANUALS_BLOCK) {
  const port = await freePort();
  const folder = folderWith({ 'nginx.conf': configFor(port, block.replace('http://127.0.0.1:8080', upstream)) });
  chmodSync(folder, 0o755);
  const PATH = `${process.env.PATH}${delimiter}/usr/sbin`;
  const nginx = startProcess('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], { PATH });
  const url = `http://127.0.0.1:${port}`;
  await eventually(() => nginx.exit !== undefined || fetch(`${url}/store/`, { method: 'HEAD' }), 'nginx to listen');
  if (nginx.exit !== undefined) throw new Error(`nginx failed to start:\n${nginx.output()}`);
  return { url, stop: nginx.stop };
}
