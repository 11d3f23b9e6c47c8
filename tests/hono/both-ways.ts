import { test } from 'uvu';
import { takingBothWays } from '../support/ways-in.js';

/** Declares tests that each make an app, which may be a parent Hono app, and send it requests both ways in. */
export function bothWays() {
  return {
    test: (title, makeApp, check) =>
      test(title, () => {
        const app = takingBothWays(makeApp());
        return check(async (path, init) => app.request(path, init), app, 'http://localhost');
      }),
    run: () => test.run(),
  };
}
