import { element } from './configuration/elements.js';
import { Initializer, initializersIn } from './configuration/initializers.js';
import { Controllers } from './controllers/controllers.js';
import { ImportError } from './import-error.js';
import { JavaSources } from './java/sources.js';
import { isController } from './java/stereotypes.js';
import { loadJavaParser } from './java/syntax.js';
import { descriptorAt } from './layout.js';
import { block, type Code, chain, paragraphs } from './output/code.js';
import type { Content } from './output/write.js';
import { JspSettings } from './pages/includes.js';
import { runtimeFiles } from './pages/runtime-files.js';
import { isFile, Project } from './project.js';
import { malformed } from './report.js';
import { translateSecurity } from './security/initializer.js';
import { addClasspathBundle, copyMessages } from './spring/messages.js';
import { closeScope } from './spring/translate.js';
import { Translation, type Unknown, unknownsIn } from './translation.js';
import { splitList } from './values.js';
import { addContainerServlets } from './web/container.js';
import { declaredJsps, Parameters } from './web/descriptor.js';
import { ErrorPages } from './web/error-pages.js';
import { Filters } from './web/filters.js';
import { openRoot, translateListeners } from './web/listeners.js';
import { hidePrivateFolders, PRIVATE_FOLDERS_FILTER, refuseUnknown, translateConstraints } from './web/security.js';
import { Servlets } from './web/servlets.js';
import { translateSessions } from './web/sessions.js';
import type { XmlElement } from './xml/element.js';
import { readXml, type XmlDocument } from './xml/parse.js';

export interface Imported {
  /** By path in the output folder. */
  readonly files: Map<string, Content>;
  readonly report: readonly string[];
  /** The number of things that are left to port. */
  readonly left: number;
}

const JSTL_BUNDLE = 'javax.servlet.jsp.jstl.fmt.localizationContext';

/** UTF-8 is what requests and responses have here anyway. */
function acceptUtf8(webApp: XmlElement): void {
  for (const child of webApp.children) {
    if (/^(?:request|response)-character-encoding$/.test(child.tag.name) && /^utf-?8$/i.test(child.text)) child.read();
  }
}

/** Adds the elements that the Java initializers stand for to the descriptor, and gives what was not understood. */
function addInitializers(translation: Translation, webApp: XmlElement): Unknown[] {
  const initializers = initializersIn(translation).map((type) => new Initializer(translation, type));
  webApp.children.push(...initializers.flatMap(({ elements }) => elements));
  return initializers.flatMap(({ unknowns }) => unknowns);
}

function readControllers(translation: Translation, servlets: Servlets): Controllers {
  const dispatchers = servlets.all.flatMap(({ scope, patterns }) =>
    scope ? { controllers: scope.controllers, mappings: patterns.map(({ source }) => source) } : [],
  );
  return new Controllers(translation, dispatchers);
}

function appModule(translation: Translation, document: XmlDocument): Code {
  const { java, modules, pages, targets, project } = translation;
  const webApp = document.root.read();
  const unknowns = [...unknownsIn(document), ...addInitializers(translation, webApp)];
  const parameters = new Parameters(webApp, 'context-param');
  for (const type of java.classes.filter(isController))
    translation.controllerNames.set(type, modules.names.take(type.name, ''));
  pages.translateAll();
  for (const [path, target] of pages.forwards)
    targets.set(target.replace(/\?.*/s, ''), { file: project.webFile(path), line: 1 });
  const root = openRoot(translation, webApp, parameters);
  const servlets = new Servlets(translation, webApp);
  servlets.translate(root, parameters.values);
  const controllers = readControllers(translation, servlets);
  const security = translateSecurity(translation, webApp, { root, servlets, paths: controllers.paths });
  controllers.write();
  if (root) closeScope(root, false);
  const errorPages = new ErrorPages(translation, webApp);
  const hasPrivatePages = addContainerServlets(translation, servlets, webApp);
  const filters = new Filters(translation, servlets, security.isSprings);
  filters.translate(webApp);
  const constraints = translateConstraints(translation, webApp, security.constraintsLeft, { servlets, filters });
  const listeners = translateListeners(translation, webApp, root);
  const sessions = translateSessions(webApp, translation.report);
  acceptUtf8(webApp);
  const refusals = refuseUnknown(translation, webApp, { servlets, filters, root, unknowns });
  const body = paragraphs(
    parameters.links().flatMap((link) => chain('servletContext', [link])),
    listeners,
    servlets.code(),
    [...refusals, ...(hasPrivatePages ? hidePrivateFolders(filters) : []), ...constraints],
    filters.code,
    errorPages.code((path) => filters.guardsErrorPage(path)),
    sessions,
    translation.leftovers(webApp),
  );
  for (const name of [...pages.bundles, ...splitList(parameters.values.get(JSTL_BUNDLE))])
    addClasspathBundle(translation, name);
  const onStartup = block('onStartup(servletContext: ServletContext): void', body);
  const initializers = security.initializer ? `[AppInitializer, ${security.initializer}]` : 'AppInitializer';
  return paragraphs(
    servlets.helper(),
    hasPrivatePages ? PRIVATE_FOLDERS_FILTER : [],
    block('export class AppInitializer implements WebApplicationInitializer', onStartup),
    [`export default createApp(${initializers}, { root: new URL('.', import.meta.url) });`],
  );
}

function readDescriptor(descriptor: string): XmlDocument {
  const document = readXml(descriptor, 'web');
  const { root } = document;
  if (root.kind === 'web:web-app') return document;
  const found = root.tag.name === 'web-app' ? `is in the namespace ${root.tag.vocabulary}` : `is <${root.tag.written}>`;
  throw malformed(root, `The root element ${found}. Name a web.xml, which holds a servlet container's <web-app>.`);
}

/** An empty one, for a project that has initializers in its stead. */
function missingDescriptor(source: string, java: JavaSources): XmlDocument {
  const [initializer] = initializersIn({ java });
  if (!initializer) throw new ImportError(`The folder ${source} holds no web.xml, and no WebApplicationInitializer.`);
  return { root: element('web:web-app', initializer), externals: [] };
}

/**
 * Works out all the files for a project. It writes nothing.
 * @param source a web.xml, or a project's folder
 * @param encoding that of the sources that are not UTF-8 and declare none
 */
export async function importApplication(source: string, out: string, encoding?: string): Promise<Imported> {
  const descriptor = descriptorAt(source);
  const project = new Project(descriptor, out, encoding);
  const java = new JavaSources(project, await loadJavaParser());
  const document = isFile(descriptor) ? readDescriptor(descriptor) : missingDescriptor(source, java);
  const settings = new JspSettings(document.root, isFile(descriptor) ? project.readSource(descriptor).text : '');
  const translation = new Translation(project, java, declaredJsps(document.root), settings);
  const { modules, placeholders, assets, report, pages } = translation;
  for (const place of java.syntaxErrors)
    report.todo(place, 'This file has a syntax error, so parts of it may be missed.', 'class');
  const code = appModule(translation, document);
  modules.add('app', paragraphs(await copyMessages(translation), code));
  placeholders.finish();
  pages.count();
  const texts = [...modules.files(), ...assets.files].flatMap(([, content]) =>
    typeof content === 'string' ? content : [],
  );
  modules.add('app', report.unmarked(texts.join('\n')));
  const runtime = modules.uses('PageResolver') ? runtimeFiles() : [];
  return {
    files: new Map([...modules.files(), ...runtime, ...assets.files]),
    report: report.lines(),
    left: report.size,
  };
}
