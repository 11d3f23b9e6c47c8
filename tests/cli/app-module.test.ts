import { buildSync } from 'esbuild';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { webmvc } from '../support/command.js';
import { folderWith } from '../support/files.js';
import { assertFails, outputOf, shopProject } from './project.js';

const moduleOf = (code: string) => `import { createApp, WebApplicationInitializer } from 'hono-webmvc';
  const appOf = (start = () => {}) => createApp(class extends WebApplicationInitializer { onStartup(context) { return start(context); } });
  ${code}`;

const project = shopProject({
  'named.js': moduleOf('export const app = appOf(); process.send?.("ready");'),
  'common/package.json': '{}',
  'common/app.ts': moduleOf('export default appOf();'),
  'settings/package.json': '{"type":"module"}',
  'settings/development.env': 'GREETING="from the file"',
  'settings/src/app.js': moduleOf('console.log(process.env.GREETING); export default appOf();'),
  'two.js': moduleOf('export const a = appOf(), b = appOf();'),
  'none.js': 'export default {};',
  'throws.js': 'throw new Error("No database");',
  'exits.js': 'process.exit(3);',
  'stuck.js': moduleOf('export default appOf(() => new Promise(() => {}));'),
  'invalid.js': moduleOf('export default appOf((context) => context.addServlet("s", { fetch() {} }).addMapping("s"));'),
});
const routes = (...args: string[]) => webmvc(['routes', ...args], project);

test('what the app logs stays out of standard output, the app is closed, and its open timers hold nothing up', () => {
  const result = routes('app.js', '--json');
  assert.is(JSON.parse(outputOf(result)).contextPath, '/shop');
  assert.is(result.stderr, 'STARTING\nCLOSED\n');
});

test('a minified bundle with the framework inside it can be read', () => {
  const options = { bundle: true, minify: true, format: 'esm', platform: 'node', target: 'es2022' };
  buildSync({ ...options, absWorkingDir: project, entryPoints: ['app.ts'], outfile: 'bundle.js' });
  assert.match(outputOf(routes('bundle.js')), /GET +\/items\/\{id\} +\S+\.show/);
  assert.ok(JSON.parse(outputOf(webmvc(['openapi', 'bundle.js'], project))).components.schemas.Item);
});

test('the app may be the only one among the named exports, or be in a package that is not of type module', () => {
  for (const file of ['named.js', 'common/app.ts']) assert.is(outputOf(routes(file)), 'The app has no servlets\n');
});

test("TypeScript needs tsx in the user's project", () => {
  assertFails(webmvc(['routes', 'app.ts'], folderWith({ 'app.ts': '' })), /no tsx .*npm install --save-dev tsx/);
});

test("the app gets the settings of its project's development.env, below the real ones, and not in production", () => {
  const greetingWith = (variables) =>
    webmvc(['routes', 'settings/src/app.js'], project, { NODE_ENV: undefined, ...variables }).stderr;
  assert.is(greetingWith({}), 'from the file\n');
  assert.is(greetingWith({ GREETING: 'real' }), 'real\n');
  assert.is(greetingWith({ NODE_ENV: 'production' }), 'undefined\n');
});

test('webmvc dev says what it lacks, and refuses to run in production', () => {
  assertFails(webmvc(['dev', 'missing.ts'], project), /There is no file missing\.ts/);
  assertFails(webmvc(['dev', 'a.ts'], folderWith({ 'a.ts': '' })), /needs tsx.*npm install --save-dev tsx/);
  assertFails(webmvc(['dev', 'app.ts'], project, { NODE_ENV: 'production' }), /NODE_ENV is production/);
});

test('a module that gives no app fails with the cause', () => {
  assertFails(routes(), /APP_MODULE is missing/);
  assertFails(routes('a.js', 'b.js'), /Give one APP_MODULE, not 2/);
  assertFails(routes('missing.js'), /There is no file missing\.js/);
  assertFails(routes('none.js'), /none\.js exports no app.*export default createApp/);
  assertFails(routes('two.js'), /two\.js exports several apps/);
  assertFails(routes('throws.js'), /No database\n +at .*throws\.js:1/);
  assertFails(routes('exits.js'), /exits\.js ended \(exit code 3\)/);
  assertFails(routes('stuck.js'), /stuck\.js ended/);
});

test('a start-up error is printed as its message alone', () => {
  assertFails(routes('invalid.js'), /^webmvc: .*The servlet "s" is mapped to "s"\. Write [^\n]*\n$/);
});

test.run();
