import { block, type Code, chain, paragraphs } from './output/code.js';
import type { Content } from './output/write.js';
import { Project } from './project.js';
import { malformed } from './report.js';
import { copyMessages } from './spring/messages.js';
import { closeScope } from './spring/translate.js';
import { Translation, unknownsIn } from './translation.js';
import { addContainerServlets, addJspPlaceholders } from './web/container.js';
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
  /** What is left to port, each with its file and line. */
  readonly notes: readonly string[];
}

/** UTF-8 is what requests and responses have here anyway. */
function acceptUtf8(webApp: XmlElement): void {
  for (const child of webApp.children) {
    if (/^(?:request|response)-character-encoding$/.test(child.tag.name) && /^utf-?8$/i.test(child.text)) child.read();
  }
}

function appModule(translation: Translation, document: XmlDocument): Code {
  const webApp = document.root.read();
  const parameters = new Parameters(webApp, 'context-param');
  const jspNotes = addJspPlaceholders(translation);
  const root = openRoot(translation, webApp, parameters);
  const servlets = new Servlets(translation, webApp);
  servlets.translate(root, parameters.values);
  if (root) closeScope(root, false);
  const errorPages = new ErrorPages(translation, webApp);
  const hasPrivatePages = addContainerServlets(translation, servlets, webApp);
  const filters = new Filters(translation, servlets);
  filters.translate(webApp);
  const constraints = translateConstraints(translation, webApp, servlets, filters);
  const listeners = translateListeners(translation, webApp, root);
  const sessions = translateSessions(webApp, translation.report);
  acceptUtf8(webApp);
  const refusals = refuseUnknown(translation, webApp, { servlets, filters, root, unknowns: unknownsIn(document) });
  const body = paragraphs(
    parameters.links().flatMap((link) => chain('servletContext', [link])),
    listeners,
    servlets.code(),
    [...refusals, ...(hasPrivatePages ? hidePrivateFolders(filters) : []), ...constraints],
    filters.code,
    errorPages.code((path) => filters.guardsErrorPage(path)),
    sessions,
    [...jspNotes, ...translation.leftovers(webApp)],
  );
  const onStartup = block('onStartup(servletContext: ServletContext): void', body);
  return paragraphs(
    servlets.helper(),
    hasPrivatePages ? PRIVATE_FOLDERS_FILTER : [],
    block('export class AppInitializer implements WebApplicationInitializer', onStartup),
    ["export default createApp(AppInitializer, { root: new URL('.', import.meta.url) });"],
  );
}

/** Works out all the files for a web.xml. It writes nothing. */
export async function importApplication(descriptor: string, out: string): Promise<Imported> {
  const document = readXml(descriptor, 'web');
  const { root } = document;
  if (root.kind !== 'web:web-app') {
    const found =
      root.tag.name === 'web-app' ? `is in the namespace ${root.tag.vocabulary}` : `is <${root.tag.written}>`;
    throw malformed(root, `The root element ${found}. Name a web.xml, which holds a servlet container's <web-app>.`);
  }
  const translation = new Translation(new Project(descriptor, out), declaredJsps(root));
  const { modules, placeholders, assets, report } = translation;
  const code = appModule(translation, document);
  modules.add('app', paragraphs(await copyMessages(translation), code));
  placeholders.finish();
  const texts = [...modules.files(), ...assets.files].flatMap(([, content]) =>
    typeof content === 'string' ? content : [],
  );
  modules.add('app', report.unmarked(texts.join('\n')));
  return { files: new Map([...modules.files(), ...assets.files]), notes: report.lines() };
}
