// Runs the uvu files that it is given, one after another, and prints a line after each for scripts/test.mjs to read.
import './typescript.mjs';
import { pathToFileURL } from 'node:url';

globalThis.UVU_DEFER = true;
const { exec } = await import('uvu');

/** Serving an app may replace these, and each file is to start with the standard ones. */
const standardClasses = Object.fromEntries(
  ['Request', 'Response'].map((name) => [name, { value: globalThis[name], writable: true, configurable: true }]),
);

process.setSourceMapsEnabled(true);
for (const file of process.argv.splice(2)) {
  globalThis.UVU_QUEUE = [[null]];
  await import(pathToFileURL(file).href);
  await exec();
  Object.defineProperties(globalThis, standardClasses);
  console.log(`End of ${file}`);
}
process.exitCode = 0;
