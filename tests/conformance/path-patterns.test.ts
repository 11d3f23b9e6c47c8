import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { PathPattern } from '../../lib/http/path/path-pattern.js';
import { startApp } from '../support/app.js';
import { assertStartFails, matchEcho } from '../support/routes.js';
import { inProcessOnly } from '../support/ways-in.js';

inProcessOnly();

const { vectors, orderings, invalid } = JSON.parse(
  readFileSync(new URL('path-patterns.json', import.meta.url), 'utf8'),
);

for (const { pattern, path, matches, variables } of vectors) {
  test(`${pattern} ${matches ? 'matches' : 'does not match'} ${path}`, async () => {
    const app = await startApp({ web: [matchEcho(pattern)] });
    const response = await app.request(`http://localhost${path}`);
    assert.is(response.status, matches ? 200 : 404);
    if (matches) assert.equal(await response.json(), { pattern, variables });
  });
}

const PATHS = '/shelf/top /shelf/top/left /shelf/top/left/a /img/a.png /a.txt /v1 /7'.split(' ');

async function winnerOf(patterns: string[], path: string) {
  const app = await startApp({ web: patterns.map(matchEcho) });
  return (await (await app.request(path)).json()).pattern;
}

async function pathMatching(patterns: string[]) {
  for (const path of PATHS) {
    const alone = await Promise.all(patterns.map((pattern) => winnerOf([pattern], path)));
    if (alone.every(Boolean)) return path;
  }
}

for (const ordering of orderings) {
  test(`ranks ${ordering.join(' before ')}`, async () => {
    const pairs = ordering.flatMap((better, at) => ordering.slice(at + 1).map((worse) => [better, worse]));
    for (const [better, worse] of pairs) {
      // Two patterns that share no path never compete in a request, so the ranking itself is asked as well.
      assert.ok(new PathPattern(better).compare(new PathPattern(worse)) < 0, `${better} before ${worse}`);
      assert.ok(new PathPattern(worse).compare(new PathPattern(better)) > 0, `${worse} after ${better}`);
      const path = await pathMatching([better, worse]);
      if (path === undefined) assert.is(better, '/{a}/xy', `no path for ${better} and ${worse}`);
      else
        assert.equal([await winnerOf([better, worse], path), await winnerOf([worse, better], path)], [better, better]);
    }
  });
}

for (const pattern of invalid) {
  test(`refuses ${pattern} at start-up`, () =>
    assertStartFails({ web: [matchEcho(pattern)] }, 'MVC_INVALID_PATTERN', `"${pattern}"`, 'Route.handle'));
}

test.run();
