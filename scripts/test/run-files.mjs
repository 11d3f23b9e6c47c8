// Runs the uvu files that it is given, one after another, and prints a line after each for scripts/test.mjs to read.
import './typescript.mjs';
import { pathToFileURL } from 'node:url';
import { beginRun, waysIn } from './ways-in.mjs';

globalThis.UVU_DEFER = true;
const { exec } = await import('uvu');

/** Serving an app may replace these, and each file is to start with the standard ones. */
const standardClasses = Object.fromEntries(
  ['Request', 'Response'].map((name) => [name, { value: globalThis[name], writable: true, configurable: true }]),
);

async function run(file, { isOverSocket }) {
  beginRun({ isOverSocket });
  globalThis.UVU_QUEUE = [[isOverSocket ? 'Again, over a socket' : null]];
  await import(pathToFileURL(file).href + (isOverSocket ? '?over-socket' : ''));
  await exec();
  await Promise.all(waysIn.afterFile.map((task) => task()));
  Object.defineProperties(globalThis, standardClasses);
}

process.setSourceMapsEnabled(true);
for (const file of process.argv.splice(2)) {
  await run(file, { isOverSocket: false });
  if (waysIn.hasRequested && !waysIn.isInProcessOnly) await run(file, { isOverSocket: true });
  console.log(`End of ${file}`);
}
process.exitCode = 0;
