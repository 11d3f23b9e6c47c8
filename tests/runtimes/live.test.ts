import { checkCalls, checkSockets, checkStreams } from '../support/live-checks.js';
import { suiteWithServer } from '../support/server-suite.js';
import { startWorker } from '../workerd/worker.js';
import { RUNTIMES, serveOn } from './runtimes.js';

const APP = 'tests/support/live-app.ts';
const STARTS = [
  ...Object.entries(RUNTIMES).map(([name, runtime]) => [name, () => serveOn(runtime, APP)]),
  ['workerd', () => startWorker(APP)],
];

for (const [name, start] of STARTS) {
  suiteWithServer(`${name}: calls, streams and sockets`, start, (test, server) => {
    checkCalls(test, server);
    checkStreams(test, server);
    checkSockets(test, server, { seesBacklog: name !== 'workerd' });
  });
}
