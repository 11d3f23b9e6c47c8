// Runs "webmvc check" on each sample and the starter. They declare views of the same names, so each is a TypeScript project of its own.
import { spawnSync } from 'node:child_process';

const APPS = {
  'samples/hello': 'worker.ts',
  'samples/edge': 'worker.ts',
  'samples/staff': 'app.ts',
  starter: 'src/app.ts',
};
// The check starts each app. These keep that from needing a secret or leaving a database behind.
const env = { ...process.env, DATABASE_FILE: ':memory:', SESSION_KEYS: crypto.randomUUID() };

for (const [folder, module] of Object.entries(APPS)) {
  const args = ['dist/webmvc.js', 'check', `${folder}/${module}`, '--root', folder];
  if (spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
