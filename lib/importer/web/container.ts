// What a servlet container does by itself: static files, JSPs and welcome files. Each becomes a small dispatcher.
import { PathPattern } from '../../http/path/path-pattern.js';
import { isPrivatePath } from '../../resource/resources.js';
import { block, type Code, camelCase, chain, comment, literal, paragraphs } from '../output/code.js';
import { urlPatternOf } from '../patterns.js';
import { type Place, Untranslatable } from '../report.js';
import { ConfigClass } from '../spring/config-class.js';
import { pageResolver } from '../spring/views.js';
import type { Translation } from '../translation.js';
import type { XmlElement } from '../xml/element.js';
import type { Servlet, Servlets } from './servlets.js';

const TOMCAT_WELCOME_FILES = ['index.html', 'index.htm', 'index.jsp'];

function viewController(path: string, viewName: string): Code {
  if (/[*?{}%#]|\/\//.test(path + viewName)) throw new Untranslatable('its path would be taken for a pattern');
  return chain('registry', [`.addViewController(${literal(path)})`, `.setViewName(${literal(viewName)})`]);
}

function configure(
  { modules }: Translation,
  servlets: readonly Servlet[],
  name: string,
  fill: (config: ConfigClass) => void,
): void {
  if (servlets.length === 0) return;
  const config = new ConfigClass(modules.names.take(name, 'Config'));
  fill(config);
  modules.add('container', config.code(true), config.name);
  for (const servlet of servlets) servlet.className = config.name;
}

function mapped(servlets: Servlets, role: Servlet['role']): Servlet[] {
  return servlets.all.filter((servlet) => servlet.role === role && servlet.patterns.length > 0);
}

/** As in Tomcat: the first that exists as a file, or else the first that has a servlet for its extension. */
function welcomeFileOf(
  folder: string,
  names: readonly string[],
  { assets }: Translation,
  servlets: Servlets,
): string | undefined {
  const paths = names.map((name) => folder + name.replace(/^\//, ''));
  const existing = paths.find((path) => assets.paths.includes(path));
  const path = existing ?? (folder === '/' ? paths.find((each) => hasOwnServlet(each, servlets)) : undefined);
  if (path === undefined || assets.isJsp(path) || hasOwnServlet(path, servlets)) return path;
  const { role, reach } = servlets.match(path)?.servlet ?? {};
  return role === 'files' || (reach?.servesFiles && !reach.hasPage(new PathPattern(folder).shape)) ? path : undefined;
}

function hasOwnServlet(path: string, servlets: Servlets): boolean {
  const found = servlets.match(path);
  return found?.pattern.kind !== 'default' && ['dispatcher', 'placeholder'].includes(found?.servlet.role ?? '');
}

function addWelcomeFiles(translation: Translation, servlets: Servlets, webApp: XmlElement): void {
  const { assets, report, targets } = translation;
  const elements = webApp.all('welcome-file-list').flatMap((list) => list.all('welcome-file'));
  const names = elements.length > 0 ? elements.map(({ text }) => text).filter(Boolean) : TOMCAT_WELCOME_FILES;
  const place = elements[0] ?? webApp;
  const folders = new Set(['/', ...assets.paths.map((path) => path.slice(0, path.lastIndexOf('/') + 1))]);
  const forwards: Code = [];
  const served = new Set<string>();
  for (const folder of folders) {
    const owner = servlets.match(folder);
    if (isPrivatePath(folder) || owner?.pattern.kind !== 'default' || /[*?{}%#]/.test(folder)) continue;
    const isAwaited = folder === '/' && elements.length > 0 && owner.servlet.role === 'files' && names[0];
    const path =
      welcomeFileOf(folder, names, translation, servlets) ??
      (isAwaited ? `/${isAwaited.replace(/^\//, '')}` : undefined);
    if (path === undefined) continue;
    const code = report.attempt(place, `The welcome file ${path}`, () => {
      const statement = viewController(folder, `forward:${path}`);
      servlets.claim(servlets.builtIn('welcome', 'welcome-files'), urlPatternOf(folder === '/' ? '' : folder));
      targets.set(path, place);
      served.add(folder);
      return statement;
    });
    forwards.push(...code);
  }
  if (elements.length > 0 && !served.has('/')) {
    servlets.notes.push(
      ...report.todo(place, `No welcome file (${names.join(', ')}) applies to /, which goes to its servlet as it is.`),
    );
  }
  if (served.size === 0) servlets.notes.push(...forwards);
  configure(translation, mapped(servlets, 'welcome'), 'WelcomeFiles', (config) => {
    config.notes.push(
      ...comment(
        'Welcome files. A forward runs the filters of its target, so whatever guards the file guards its folder.',
      ),
    );
    config.add('addViewControllers', forwards);
  });
}

/** A handler that shows the page, or forwards as the page does. Like a JSP, it takes GET, HEAD and POST. */
function pageHandler({ assets, pages, modules }: Translation, path: string, place: Place): Code {
  if (/[*?{}%#]|\/\//.test(path)) throw new Untranslatable('its path would be taken for a pattern');
  assets.addTemplate(assets.templateNameOf(path), place, `The JSP ${path}`);
  const forward = pages.forwards.get(path);
  const name = camelCase(modules.names.take(path.replace(/\.\w+$/, ''), 'Page'));
  return [
    `@RequestMapping({ path: ${literal(path)}, method: ['GET', 'POST'] })`,
    ...block(`${name}()`, [`return ${literal(forward ? `forward:${forward}` : path)};`]),
  ];
}

/** True if one of the pages is below WEB-INF, where only a forward or an error page may reach it. */
function addPages(translation: Translation, servlets: Servlets): boolean {
  const { assets, report, targets, project, modules } = translation;
  const isPage = (path: string) => assets.isJsp(path) && !hasOwnServlet(path, servlets);
  const pages = new Map<string, Place>([
    ...assets.paths
      .filter((path) => !isPrivatePath(path))
      .map((path) => [path, { file: project.webFile(path), line: 1 }] as const),
    ...targets,
  ]);
  let hasPrivate = false;
  const handlers = [...pages]
    .filter(([path]) => isPage(path))
    .map(([path, place]) =>
      report.attempt(place, `The URL of the JSP ${path}`, () => {
        const handler = pageHandler(translation, path, place);
        const pattern = urlPatternOf(/\.jspx?$/.test(path) ? `*${path.slice(path.lastIndexOf('.'))}` : path);
        if (servlets.match(path)?.servlet.role !== 'pages') servlets.claim(servlets.builtIn('pages', 'jsp'), pattern);
        hasPrivate ||= isPrivatePath(path);
        return handler;
      }),
    );
  if (mapped(servlets, 'pages').length === 0) servlets.notes.push(...handlers.flat());
  configure(translation, mapped(servlets, 'pages'), 'JspPages', (config) => {
    const name = modules.names.take('JspPages', 'Controller');
    modules.add('container', [
      '/** The JSPs that have a URL. */',
      '@Controller()',
      ...block(`class ${name}`, paragraphs(...handlers)),
    ]);
    config.decorators.push(`@Import(${name})`);
    config.add('configureViewResolvers', [pageResolver(translation, '', '')]);
  });
  return hasPrivate;
}

function addFiles(translation: Translation, servlets: Servlets): void {
  const { assets, report, targets } = translation;
  for (const [path, place] of targets) {
    const owner = servlets.match(path);
    if (assets.isJsp(path) || hasOwnServlet(path, servlets)) continue;
    if (!assets.publishFile(path)) {
      if (owner?.servlet.role === 'files')
        servlets.notes.push(...report.todo(place, `The file ${path} was not found. Put it in public/.`));
    } else if (isPrivatePath(path) && owner?.servlet.role !== 'files') {
      servlets.claim(servlets.builtIn('files', 'default'), urlPatternOf(path));
    }
  }
  const serving = mapped(servlets, 'files');
  const isPublic = ({ source }: { source: string }) => !isPrivatePath(source);
  if (serving.some(({ patterns }) => patterns.some(isPublic))) assets.publishFolder('/');
  configure(translation, serving, 'StaticFiles', (config) => {
    config.notes.push(
      ...comment("The container's default servlet. It serves public/, which holds a copy of the static files."),
    );
    config.add('configureDefaultServletHandling', ['configurer.enable();']);
  });
}

/** True if paths below WEB-INF need a filter to keep clients out. */
export function addContainerServlets(translation: Translation, servlets: Servlets, webApp: XmlElement): boolean {
  const takesAll = servlets.all.some(({ patterns }) =>
    patterns.some(({ source }) => source === '/' || source === '/*'),
  );
  if (!takesAll) servlets.claim(servlets.builtIn('files', 'default'), urlPatternOf('/'));
  addWelcomeFiles(translation, servlets, webApp);
  const hasPrivatePages = addPages(translation, servlets);
  addFiles(translation, servlets);
  const isPrivate = ({ source }: { source: string }) => isPrivatePath(source);
  // A view that is named by the request's path could be one of them.
  const hasPrivateViews = translation.assets.privatePaths.some((path) => translation.assets.isJsp(path));
  return (
    hasPrivatePages ||
    hasPrivateViews ||
    servlets.all.some(({ role, patterns }) => role !== 'files' && patterns.some(isPrivate))
  );
}
