import { checkCalls, checkSockets, checkStreams } from '../support/live-checks.js';
import { suiteWithServer } from '../support/server-suite.js';
import { startWorker } from '../workerd/worker.js';
import { RUNTIMES, serveOn } from './runtimes.js';

const STARTS = [
  ...Object.entries(RUNTIMES).map(([name, runtime]) => [name, (module) => serveOn(runtime, module)]),
  ['workerd', startWorker],
];

for (const [name, start] of STARTS) {
  suiteWithServer(
    `${name}: calls, streams and sockets`,
    () => start('tests/support/live-app.ts'),
    (test, server) => {
      checkCalls(test, server);
      checkStreams(test, server);
      checkSockets(test, server);
    },
  );
  suiteWithServer(`${name}: sockets of a mounted app`, () => start('tests/support/live-mounted.ts'), checkSockets);
}
