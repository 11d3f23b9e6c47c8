import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { appOf, startApp } from '../support/app.js';
import { assertStartupError, failureOf, matchEcho } from '../support/routes.js';
import { inProcessOnly } from '../support/ways-in.js';

inProcessOnly();

const check = (numRuns, ...parts) => fc.assert(fc.asyncProperty(...parts), { seed: 20260601, numRuns });

const SEGMENTS = ['a', 'b', 'ab', '', '*', '?', 'a*', '*b', '{_}', '{_}', 'a{_}', '{_:a+}', '{_:[ab]}', '{_}.{_}'];

const pattern = fc
  .tuple(fc.array(fc.constantFrom(...SEGMENTS), { maxLength: 3 }), fc.constantFrom('', '', '/**', '/{*rest}'))
  .map(([segments, end]) => {
    let count = 0;
    return `${segments.map((segment) => `/${segment}`).join('')}${end}`.replace(/_/g, () => `v${count++}`) || '/';
  });

const shapeOf = (source: string) => source.replace(/v\d/g, '');
const patterns = (minLength, maxLength) => fc.uniqueArray(pattern, { minLength, maxLength, selector: shapeOf });

const paths = fc.array(
  fc
    .array(fc.constantFrom('a', 'a', 'b', 'ab', '', 'a.b', 'a%2Fb'), { maxLength: 4 })
    .map((list) => `/${list.join('/')}`),
  { minLength: 12, maxLength: 12 },
);

const send = (app, path) => app.request(`http://localhost${path}`);
const matches = async (app, path) => (await send(app, path)).status === 200;
const appFor = (sources) => startApp({ web: sources.map(matchEcho) });

test('any text as a pattern starts or is refused by name, and then no path gives a 500', () => {
  const text = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 10 });
  const source = text(...'//ab{}*?:.\\[(%', '{x}', '{y:\\d+}', '{*z}', '**', '😀');
  const target = text(...'//ab.;%*{\\', '%2F', '%25', '%00', '%C3', '%2e', '%0A', '😀', '__proto__');
  return check(200, source, fc.array(target, { minLength: 5 }), async (given, targets) => {
    const app = appOf({ web: [matchEcho(given)] });
    const error = await failureOf(app.start);
    if (error) return assertStartupError(error, 'MVC_INVALID_PATTERN');
    for (const path of targets) assert.ok([200, 400, 404].includes((await send(app, `/${path}`)).status), path);
  });
});

test('any text makes the round trip through a variable', async () => {
  const app = await appFor(['/one/{a}/{b:.+}', '/within/v{a}.txt', '/rest/{*a}']);
  const value = fc.oneof(fc.string({ minLength: 1 }), fc.string({ unit: 'binary', minLength: 1 }));
  await check(150, value, async (text) => {
    fc.pre(text !== '.' && text !== '..');
    const encoded = encodeURIComponent(text);
    const variablesOf = async (path) => (await (await send(app, path)).json()).variables;
    assert.equal(await variablesOf(`/one/${encoded}/${encoded}`), { a: text, b: text });
    assert.equal(await variablesOf(`/within/v${encoded}.txt`), { a: text });
    assert.equal(await variablesOf(`/rest/${encoded}/${encoded}`), { a: `/${text}/${text}` });
  });
});

test('a segment is split as a greedy regex would split it', () => {
  const pieces = fc.array(fc.constantFrom('a', 'b', '-', '?', '*a', '{_}'), { minLength: 2, maxLength: 5 });
  const segment = fc.string({ unit: fc.constantFrom(...'aab-'), minLength: 1, maxLength: 7 });
  return check(100, pieces, fc.array(segment, { minLength: 10 }), async (list, segments) => {
    const app = await appFor([`/${list.map((piece, at) => piece.replace('_', `v${at}`)).join('')}`]);
    const sources = list.map((piece, at) => ({ '?': '.', '*a': '.*a', '{_}': `(?<v${at}>.*)` })[piece] ?? piece);
    for (const text of segments) {
      const expected = new RegExp(`^${sources.join('')}$`).exec(text);
      assert.equal(
        (await (await send(app, `/${text}`)).json()).variables,
        expected ? { ...expected.groups } : undefined,
      );
    }
  });
});

test('the best match is one that matches, and does not depend on the order of declaration', () =>
  check(40, patterns(4, 10), paths, async (sources, targets) => {
    const apps = await Promise.all([sources, sources.toReversed(), sources.toSorted()].map(appFor));
    const alone = await Promise.all(sources.map((source) => appFor([source])));
    for (const path of targets) {
      const winners = await Promise.all(apps.map(async (app) => (await (await send(app, path)).json()).pattern));
      assert.is(new Set(winners).size, 1, `${path}: ${winners}`);
      const fits = await Promise.all(alone.map((app) => matches(app, path)));
      assert.ok(winners[0] ? fits[sources.indexOf(winners[0])] : !fits.includes(true), path);
    }
  }));

test('a request meets an interceptor exactly when its path is included and not excluded', () =>
  check(60, patterns(2, 6), patterns(0, 2), patterns(0, 2), paths, async (routes, includes, excludes, targets) => {
    const interceptor = { preHandle: (_request, response) => Boolean(response.setHeader('x-met', 'yes')) };
    const addInterceptors = (registry) =>
      registry.addInterceptor(interceptor).addPathPatterns(includes).excludePathPatterns(excludes);
    const app = await startApp({ web: routes.map(matchEcho), hooks: { addInterceptors } });
    const [included, excluded] = await Promise.all([includes.length > 0 ? includes : ['/**'], excludes].map(appFor));
    for (const path of targets) {
      const response = await send(app, path);
      const applies = (await matches(included, path)) && !(await matches(excluded, path));
      assert.is(response.headers.has('x-met'), response.ok && applies, path);
    }
  }));

test.run();
