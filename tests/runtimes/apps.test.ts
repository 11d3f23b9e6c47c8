import { randomBytes } from 'node:crypto';
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { folderWith, PROJECT } from '../support/files.js';
import { checkHelloSample } from '../support/hello-checks.js';
import { checkPortableApp } from '../support/portable-checks.js';
import { suiteWithServer } from '../support/server-suite.js';
import { eventually } from '../support/waiting.js';
import { RUNTIMES, serveOn } from './runtimes.js';

const LARGE_FILE = randomBytes(32 * 1024 * 1024);

function checkDisk(test, server, root) {
  test('an edit to a template shows at once', async () => {
    writeFileSync(join(root, 'views/home.eta'), 'Edited <%= 1 + 1 %>');
    assert.is(await (await fetch(server().url)).text(), 'Edited 2');
  });

  test('a large file is sent from disk whole, or in part, and HEAD gives its size', async () => {
    const url = `${server().url}/large.bin`;
    const bytesOf = async (headers) => Buffer.from(await (await fetch(url, { headers })).arrayBuffer());
    assert.ok(LARGE_FILE.equals(await bytesOf({})));
    assert.ok(LARGE_FILE.subarray(1_000_000).equals(await bytesOf({ range: 'bytes=1000000-' })));
    assert.is((await fetch(url, { method: 'HEAD' })).headers.get('content-length'), String(LARGE_FILE.length));
  });
}

function checkTemporaryFiles(test, server, folder) {
  const uploads = () => readdirSync(folder).filter((name) => name.startsWith('webmvc-upload-'));

  test('a large upload goes to a temporary file, and none is left, even of one that is cancelled', async () => {
    await eventually(() => uploads().length === 0);
    const logged = server().output();
    const headers = { 'content-type': 'multipart/form-data; boundary=b', 'content-length': 10_000_000 };
    const upload = request(`${server().url}/file`, { method: 'POST', headers }).on('error', () => {});
    upload.write('--b\r\nContent-Disposition: form-data; name="file"; filename="a.bin"\r\n\r\n');
    upload.write(LARGE_FILE.subarray(0, 2_000_000));
    await eventually(() => uploads().length === 1);
    upload.destroy();
    await eventually(() => uploads().length === 0);
    await fetch(`${server().url}/plain`);
    assert.is(server().output(), logged);
  });
}

for (const [name, runtime] of Object.entries(RUNTIMES)) {
  const root = folderWith({ 'public/large.bin': LARGE_FILE });
  for (const folder of ['views', 'public'])
    cpSync(join(PROJECT, 'samples/hello', folder), join(root, folder), { recursive: true });
  const startHello = () => serveOn(runtime, 'tests/support/hello-from-disk.ts', { APP_ROOT: root, NODE_ENV: '' });
  suiteWithServer(`${name}: the hello sample`, startHello, (test, server) => {
    checkHelloSample(test, server);
    checkDisk(test, server, root);
  });

  const TMPDIR = folderWith();
  const startPortable = () => serveOn(runtime, 'tests/support/portable-app.ts', { TMPDIR, GREETING: '你好' });
  suiteWithServer(`${name}: uploads, downloads and events`, startPortable, (test, server) => {
    checkPortableApp(test, server, { chunksStreams: name === 'Bun' });
    checkTemporaryFiles(test, server, TMPDIR);
  });
}
