import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as assert from 'uvu/assert';
import { webmvcHere } from '../support/command.js';
import { folderWith, PROJECT } from '../support/files.js';

export const WEB_XML = 'WEB-INF/web.xml';
export const SPRING_XML = 'WEB-INF/app-servlet.xml';

export const webApp = (...parts: string[]) =>
  `<web-app xmlns="http://xmlns.jcp.org/xml/ns/javaee" version="4.0">\n${parts.join('\n')}\n</web-app>`;

const NAMESPACES = ['mvc', 'context', 'util', 'p', 'c', 'security'].map(
  (name) => `xmlns:${name}="http://www.springframework.org/schema/${name}"`,
);

export const beans = (...parts: string[]) =>
  `<beans xmlns="http://www.springframework.org/schema/beans" ${NAMESPACES.join(' ')}>\n${parts.join('\n')}\n</beans>`;

export const tags = (name: string, ...texts: string[]) => texts.map((text) => `<${name}>${text}</${name}>`).join('');

export const parameters = (tag: string, values: Record<string, string>) =>
  tags(tag, ...Object.entries(values).map(([name, value]) => tags('param-name', name) + tags('param-value', value)));

export const servletMapping = (name: string, ...patterns: string[]) =>
  tags('servlet-mapping', tags('servlet-name', name) + tags('url-pattern', ...patterns));

export const servlet = (name: string, className: string, pattern: string, settings = '') =>
  tags('servlet', tags('servlet-name', name) + tags('servlet-class', className) + settings) +
  servletMapping(name, pattern);

export const dispatcher = (name = 'app', pattern = '/', values = {}) =>
  servlet(
    name,
    'org.springframework.web.servlet.DispatcherServlet',
    pattern,
    parameters('init-param', values) + tags('load-on-startup', '1'),
  );

export const filterMapping = (name: string, mapping: string) =>
  tags('filter-mapping', tags('filter-name', name) + mapping);

export const filter = (name: string, className: string, mapping: string, values = {}) =>
  tags('filter', tags('filter-name', name) + tags('filter-class', className) + parameters('init-param', values)) +
  (mapping && filterMapping(name, mapping));

/** For a status, an exception's class, or with an empty cause, for any error. */
export const errorPage = (cause: number | string, location: string) =>
  tags(
    'error-page',
    (cause && tags(typeof cause === 'number' ? 'error-code' : 'exception-type', `${cause}`)) +
      tags('location', location),
  );

export const CONTEXT_LOADER = tags(
  'listener',
  tags('listener-class', 'org.springframework.web.context.ContextLoaderListener'),
);

/** Status controllers that answer 204, to show that a request got through. */
export const open = (...paths: string[]) =>
  paths.map((path) => `<mvc:status-controller path="${path}" status-code="204"/>`).join('');

/** The texts of the files below a folder, by path. */
export function filesIn(folder: string): Record<string, string> {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(
    paths.sort().map((path) => [path.replaceAll('\\', '/'), readFileSync(join(folder, path), 'utf8')]),
  );
}

/** A user's project, with this package installed. */
function installedProject() {
  const folder = folderWith({ 'package.json': '{ "type": "module" }' });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(PROJECT, join(folder, 'node_modules/hono-webmvc'));
  for (const name of ['hono', 'zod', '@types'])
    symlinkSync(join(PROJECT, 'node_modules', name), join(folder, 'node_modules', name));
  return folder;
}

const outputs: string[] = [];

/** Compiles all that was generated in one run, under the settings that this package's own source has to pass. */
function assertOutputsCompile() {
  const compilerOptions = { rootDir: tmpdir(), types: [] };
  const settings = { extends: join(PROJECT, 'tsconfig.json'), compilerOptions, include: outputs, exclude: [] };
  const tsc = spawnSync(process.execPath, [join(PROJECT, 'node_modules/typescript/bin/tsc')], {
    cwd: folderWith({ 'tsconfig.json': JSON.stringify(settings) }),
    encoding: 'utf8',
  });
  assert.is(tsc.status, 0, `Generated code does not compile:\n${tsc.stdout}${tsc.stderr}`);
}

/**
 * Runs the command on a folder or on these files, and starts the output. Its types are checked after the last test.
 * @param added texts, or functions of the old ones, for files of the output, as a user who ports the application would
 */
export async function imported(source, { descriptor = WEB_XML, added = {}, contextPath = '', flags = [] } = {}) {
  const project = installedProject();
  const out = join(project, 'out');
  const run = await webmvcHere(
    ['import', descriptor, '--out', out, ...flags],
    typeof source === 'string' ? source : folderWith(source),
  );
  assert.is(run.stderr, '');
  assert.is(run.status, 0);
  const files = filesIn(out);
  const strays = readdirSync(project).filter((name) => !['node_modules', 'package.json', 'out'].includes(name));
  for (const [path, text] of Object.entries(added))
    writeFileSync(join(out, path), typeof text === 'function' ? text(files[path]) : text);
  if (contextPath)
    writeFileSync(join(out, 'app.ts'), files['app.ts'].replace('{ root:', `{ contextPath: '${contextPath}', root:`));
  if (outputs.push(out) === 1) process.once('beforeExit', assertOutputsCompile);
  const { default: app, AppInitializer } = await import(pathToFileURL(join(out, 'app.js')).href);
  await app.start();
  return { ...clientOf(app), AppInitializer, files, strays, printed: run.stdout };
}

export function clientOf(app) {
  const request = (path: string, init?: RequestInit): Promise<Response> => app.request(path, init);
  return {
    request,
    text: async (path: string, init?: RequestInit) => (await request(path, init)).text(),
    /** Checks the status of each request, written as `/path` or `POST /path`. */
    async answers(expected: Record<string, number>) {
      const actual = {};
      for (const key of Object.keys(expected)) {
        const [method, path] = key.startsWith('/') ? ['GET', key] : key.split(' ');
        actual[key] = (await request(path, { method })).status;
      }
      assert.equal(actual, expected);
    },
  };
}

/** An application with one dispatcher at `/`, whose Spring file holds these elements. */
export function importedSpring(parts: string[], files = {}, options = {}) {
  return imported({ [WEB_XML]: webApp(dispatcher()), [SPRING_XML]: beans(...parts), ...files }, options);
}

const SPRING_IMPORTS = ['stereotype', 'context.annotation', 'web.bind.annotation']
  .map((name) => `import org.springframework.${name}.*;`)
  .join(' ');

/** Source files on the classpath, by qualified class name. Each text starts in line 2. */
export function java(classes: Record<string, string>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(classes).map(([name, text]) => [
      `WEB-INF/classes/${name.replaceAll('.', '/')}.java`,
      `package ${name.replace(/\.\w+$/, '')}; ${SPRING_IMPORTS}\n${text}`,
    ]),
  );
}

export const scan = (packages: string) => `<context:component-scan base-package="${packages}"/>`;

/** A controller with one handler, which answers with its path. */
export const echo = (name: string, path: string, annotations = '') =>
  `@RestController ${annotations} public class ${name} { @GetMapping("${path}") public String get() { return "${path}"; } }`;
