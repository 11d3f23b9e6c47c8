// Reads docs/tutorial.md as its reader does: a block is a command to run, a whole file, or changes to a file.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as assert from 'uvu/assert';
import { PROJECT } from '../support/files.js';

/** The numbered sections, each with its blocks of code in order. */
export function tutorialSteps() {
  const sections = readFileSync(join(PROJECT, 'docs/tutorial.md'), 'utf8').split(/^## (?=\d)/m);
  return sections.slice(1).map((section) => ({
    title: /^\d+\. (.*)/.exec(section)[1],
    blocks: [...section.matchAll(/^```(\w*)\n(.*?)^```/gms)].map(([, language, text]) => ({ language, text })),
  }));
}

/** Writes a block whose first line is a comment with the file's name. */
export function writeFile(folder: string, block: string) {
  const [, name, text] = /^(?:\/\/|<!--) (\S+).*?\n(.*)/s.exec(block);
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
}

/** Applies a block that starts with `@@ name`. A line `@@` parts its changes, and each must fit in exactly one place. */
export function changeFile(folder: string, block: string) {
  const [, name, changes] = /^@@ (\S+)\n(.*)/s.exec(block);
  let text = `\n${readFileSync(join(folder, name), 'utf8')}`;
  for (const change of changes.split(/^@@\n/m)) {
    const lines = change.slice(0, -1).split('\n');
    const without = (sign: string) =>
      `\n${lines.flatMap((line) => (line[0] === sign ? [] : line.slice(1))).join('\n')}\n`;
    const around = text.split(without('+'));
    assert.is(around.length, 2, `${name} should have these lines once:${without('+')}`);
    text = around.join(without('-'));
  }
  writeFileSync(join(folder, name), text.slice(1));
}
