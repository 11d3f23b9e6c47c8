import { test } from 'uvu';
import { withServer } from '../support/app.js';

const direct = (app, use) => use(async (path, init) => app.request(path, init), 'http://localhost');

const served = (app, use) =>
  withServer(app, (url) => use((path, init) => fetch(url + path, { redirect: 'manual', ...init }), url));

/**
 * Declares each test twice: in process, with the standard Request and Response, and over a socket, with the ones that
 * @hono/node-server puts in their place for good. That is why `run` puts all those of the first kind first.
 */
export function bothWays() {
  const cases = [];
  return {
    test: (title, makeApp, check) => cases.push({ title, makeApp, check }),
    run() {
      for (const [way, open] of Object.entries({ 'in process': direct, served })) {
        for (const { title, makeApp, check } of cases) {
          test(`${title} (${way})`, async () => {
            const app = makeApp();
            await open(app, (send, origin) => check(send, app, origin));
          });
        }
      }
      test.run();
    },
  };
}
