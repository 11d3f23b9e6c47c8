// Runs the tests on the lowest Hono and zod that the peer ranges admit, and then puts the usual versions back.
// Usage: node scripts/test-lowest-peers.mjs [file or folder ...]
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const read = (path) => JSON.parse(readFileSync(path, 'utf8'));
const installedVersion = (name) => read(`node_modules/${name}/package.json`).version;

function lowestOf(range) {
  const [, major, minor = 0, patch = 0] = /^(?:\^|~|>=)(\d+)(?:\.(\d+))?(?:\.(\d+))?/.exec(range);
  return `${major}.${minor}.${patch}`;
}

function install(versions) {
  const packages = versions.map(([name, version]) => `${name}@${version}`);
  console.log(`Installing ${packages.join(' and ')}`);
  const flags = ['--no-save', '--ignore-scripts', '--no-audit', '--no-fund'];
  execFileSync('npm', ['install', ...flags, ...packages], { stdio: 'inherit' });
  for (const [name, version] of versions)
    if (installedVersion(name) !== version) throw new Error(`npm did not install ${name}@${version}`);
}

const peers = Object.entries(read('package.json').peerDependencies);
const usual = peers.map(([name]) => [name, installedVersion(name)]);
try {
  install(peers.map(([name, range]) => [name, lowestOf(range)]));
  const run = spawnSync(process.execPath, ['scripts/test.mjs', ...process.argv.slice(2)], { stdio: 'inherit' });
  process.exitCode = run.status ?? 1;
} finally {
  install(usual);
}
