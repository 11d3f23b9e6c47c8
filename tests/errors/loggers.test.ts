import { PassThrough } from 'node:stream';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import winston from 'winston';
import { startHandler } from '../support/handlers.js';
import { eventually } from '../support/waiting.js';
import { inProcess } from '../support/ways-in.js';

function failing() {
  throw new Error('The ledger is locked', { cause: new Error('The disk is full') });
}

function assertTellsAll(line) {
  for (const part of ['GET / failed', 'The ledger is locked', 'at failing', 'The disk is full'])
    assert.match(line, part);
}

// `serve` would log its address first.
inProcess(test)('winston gets the message, the path and the stack', async () => {
  const stream = new PassThrough();
  const logger = winston.createLogger({ transports: [new winston.transports.Stream({ stream })] });
  await (await startHandler([], failing, { logger })).request('/');
  assertTellsAll(JSON.parse(await eventually(() => stream.read())).message);
});

test('so does a logger whose first parameter is named as a message', async () => {
  const lines = [];
  const logger = { info() {}, warn() {}, error: (message, _details) => lines.push(message) };
  await (await startHandler([], failing, { logger })).request('/');
  assertTellsAll(lines[0]);
});

test.run();
