import { posix } from 'node:path';
import { byOrder, UNORDERED } from '../../support/collections.js';
import { type Code, literal, objectOf } from '../output/code.js';
import { DEFINITIONS } from '../pages/tiles.js';
import { CLASSES } from '../project.js';
import { type Place, Untranslatable } from '../report.js';
import { resolvePath } from '../runtime/names.js';
import type { Translation } from '../translation.js';
import { resolved, toInteger } from '../values.js';
import { type Bean, readValue } from './bean.js';
import { when } from './config-class.js';
import type { Entry } from './context.js';
import type { Scope } from './scope.js';

interface Settings {
  /** A path of the web application, a location on the classpath, or nothing. */
  readonly prefix: string;
  readonly suffix: string;
  readonly order: string | undefined;
  readonly isThymeleaf?: boolean;
}

interface Resolver {
  readonly entry: Pick<Entry, 'profiles'>;
  readonly prefix: string;
  readonly suffix: string;
  readonly order: number;
}

/** The elements of `<mvc:view-resolvers>`, with the suffix that each has by default. */
const NAMESPACE_RESOLVERS = new Map(
  Object.entries({ jsp: '.jsp', freemarker: '.ftl', velocity: '.vm', groovy: '', 'script-template': '', tiles: '' }),
);

const KNOWN_VIEW = /^org\.springframework\..*\.(?:Jstl|InternalResource|Tiles)View$/;

/** What only serves the resolvers. */
const ENGINE = /\.(?:TilesConfigurer|SpringTemplateEngine|(?:Thymeleaf|ContentNegotiating)ViewResolver)$/;

function isResolver(bean: Bean): boolean {
  if (/^(?:InternalResource|UrlBased|FreeMarker|Tiles|Velocity\w*)ViewResolver$/.test(bean.springName)) return true;
  return /(?:View|Template)Resolver$/.test(bean.className) && (bean.has('prefix') || bean.has('suffix'));
}

/** The statement that adds a resolver for translated pages. */
export function pageResolver({ assets, pages }: Translation, prefix: string, suffix: string): string {
  const texts = Object.entries({ prefix, suffix, webInf: assets.webInf }).filter(([, text]) => text);
  const options = [
    ...texts.map(([name, text]) => `${name}: ${literal(text)}`),
    ...(pages.startsSession ? ['startsSession: true'] : []),
  ];
  return `registry.viewResolver(new PageResolver(${objectOf(options)}));`;
}

/** A dispatcher's view resolvers, each of which finds the templates of the pages that it found. */
export class Views {
  readonly #scope: Scope;
  readonly #resolvers: Resolver[] = [];
  readonly #usesPages: boolean;

  constructor(scope: Scope) {
    this.#scope = scope;
    const { beans, config, translation } = scope;
    for (const entry of beans.elements('mvc:view-resolvers')) this.#addNamespace(entry);
    for (const entry of beans.where((bean) => isResolver(bean) || ENGINE.test(bean.className)))
      this.#addBean(entry, entry.bean);
    this.#resolvers.sort(byOrder);
    this.#usesPages = translation.pages.isUsed;
    // With no resolver, Spring takes a view's name for the path of its page.
    if (this.#always.length === 0)
      this.#resolvers.push({ entry: { profiles: [] }, prefix: '', suffix: '', order: UNORDERED });
    const code = this.#resolvers.flatMap((resolver) => when(resolver.entry, this.#codeOf(resolver)));
    if (this.#usesPages || this.#resolvers.some(({ prefix }) => prefix)) config.add('configureViewResolvers', code);
  }

  /** Sees to it that the view can be shown, and gives its name as code. */
  require(viewName: string, place: Place): string {
    const { assets, targets } = this.#scope.translation;
    const forward = /^forward:([^?]*)/.exec(resolved(viewName))?.[1];
    if (forward?.startsWith('/')) targets.set(forward, place);
    if (forward !== undefined || viewName.startsWith('redirect:')) return literal(viewName);
    const name = viewName.replace(/^\/+/, '');
    if (name.split('/').includes('..')) throw new Untranslatable(`"${name}" cannot be the name of a file`);
    const written = this.#always.every(({ prefix }) => prefix) ? viewName : `/${name}`;
    const paths = this.#always.map(({ prefix, suffix }) => resolvePath('/', prefix + written + suffix));
    if (this.#usesPages && paths.some((path) => assets.has(path) && this.#addPage(path))) return literal(written);
    const [{ prefix = '' } = {}] = this.#always;
    const isAsPage = this.#usesPages && prefix;
    assets.addTemplate(
      isAsPage ? assets.templateNameOf(paths[0] ?? '') : this.#folderOf(prefix) + name,
      place,
      `The view "${name}"`,
    );
    return literal(isAsPage ? written : name);
  }

  /** Those that are asked under any profile. */
  get #always(): Resolver[] {
    return this.#resolvers.filter(({ entry }) => entry.profiles.length === 0);
  }

  #addPage(path: string): boolean {
    const { pages, assets } = this.#scope.translation;
    pages.add(path);
    return assets.hasTemplate(assets.templateNameOf(path));
  }

  #folderOf(prefix: string): string {
    return prefix && this.#scope.translation.assets.templateFolderOf(`${prefix}/`);
  }

  #codeOf({ prefix, suffix }: Resolver): Code {
    const { translation } = this.#scope;
    const plain = `registry.eta(${literal(`views/${this.#folderOf(prefix)}`)});`;
    if (!this.#usesPages) return [plain];
    return [pageResolver(translation, prefix, suffix), ...(prefix ? [] : [plain])];
  }

  #addNamespace(entry: Entry): void {
    const { beans } = this.#scope;
    const order = entry.element.attribute('order');
    for (const child of entry.element.children) {
      const bean = beans.beanOf(readValue(child));
      if (bean && (isResolver(bean) || ENGINE.test(bean.className))) {
        child.read();
        this.#addBean(entry, bean);
      }
      const { vocabulary, name } = child.tag;
      if (vocabulary !== 'mvc' || !NAMESPACE_RESOLVERS.has(name)) continue;
      const prefix = beans.attribute(child.read(), 'prefix') ?? { jsp: '/WEB-INF/', tiles: DEFINITIONS }[name] ?? '';
      this.#add(entry, child, () => ({
        prefix,
        suffix: beans.attribute(child, 'suffix') ?? NAMESPACE_RESOLVERS.get(name) ?? '',
        order,
      }));
    }
  }

  #addBean(entry: Entry, bean: Bean): void {
    const { beans, config } = this.#scope;
    if (ENGINE.test(bean.className)) return this.#addEngine(entry, bean);
    const viewClass = bean.peek('viewClass');
    const viewName = viewClass?.kind === 'text' ? viewClass.text : '';
    const isTiles = bean.springName === 'TilesViewResolver' || viewName.endsWith('.TilesView');
    const isThymeleaf = bean.className.startsWith('org.thymeleaf.');
    const isOnClasspath = bean.className.endsWith('.ClassLoaderTemplateResolver');
    this.#add(entry, bean.element, () => ({
      prefix:
        (isTiles ? DEFINITIONS : isOnClasspath ? CLASSES : this.#loaderPath(bean)) +
        (beans.setting(bean, 'prefix', '0') ?? ''),
      suffix: beans.setting(bean, 'suffix', '1') ?? '',
      order: beans.setting(bean, 'order'),
      isThymeleaf,
    }));
    if (KNOWN_VIEW.test(viewName)) bean.take('viewClass');
    if (isThymeleaf) for (const name of ['templateMode', 'cacheable', 'characterEncoding']) bean.take(name);
    config.add('configureViewResolvers', beans.leftovers(bean));
  }

  /** FreeMarker and Velocity find their templates through a bean of their own. */
  #loaderPath({ springName }: Bean): string {
    const { beans } = this.#scope;
    const engine = /^(?:FreeMarker|Velocity)/.exec(springName)?.[0];
    const [loader] = beans.where((bean) => bean.springName === `${engine}Configurer`);
    const path = loader && beans.setting(loader.bean, 'templateLoaderPath', 'resourceLoaderPath');
    return path ? path.replace(/\/?$/, '/') : '';
  }

  /** Its resolvers may be written inside it. */
  #addEngine(entry: Entry, bean: Bean): void {
    const { beans, config } = this.#scope;
    for (const name of [
      'definitions',
      'checkRefresh',
      'characterEncoding',
      'enableSpringELCompiler',
      'order',
      'cache',
      'contentType',
    ])
      bean.take(name);
    for (const value of [
      'templateEngine',
      'templateResolver',
      'templateResolvers',
      'addTemplateResolver',
      'viewResolvers',
    ].flatMap((name) => beans.items(bean.take(name)))) {
      const inner = value.kind === 'bean' ? beans.beanOf(value) : undefined;
      if (inner && (isResolver(inner) || ENGINE.test(inner.className))) this.#addBean(entry, inner);
      else if (inner) config.add('configureViewResolvers', this.#scope.translation.leftovers(inner.element));
    }
    config.add('configureViewResolvers', beans.leftovers(bean));
  }

  #add(entry: Entry, place: Place, describe: () => Settings): void {
    const { translation, config } = this.#scope;
    const notes = translation.report.attempt(place, 'The view resolver', (): Code => {
      const { prefix: written, suffix, order, isThymeleaf } = describe();
      const prefix = pathFor(resolved(written));
      this.#resolvers.push({
        entry,
        prefix,
        suffix: resolved(suffix),
        order: order === undefined ? UNORDERED : toInteger(order),
      });
      if (/^(?:\.html?)?$/.test(suffix) && /^\/./.test(prefix))
        translation.pages.addFolder(prefix, suffix || '.html', isThymeleaf ?? false);
      return [];
    });
    config.add('configureViewResolvers', notes);
  }
}

function pathFor(prefix: string): string {
  const path = prefix.replace(/^classpath\*?:/, CLASSES);
  if (/[\\\p{Cc}:*?"<>|]|(?:^|\/)\./u.test(path))
    throw new Untranslatable(`its prefix "${prefix}" cannot be the name of a folder`);
  return path && posix.normalize(`/${path}`);
}
