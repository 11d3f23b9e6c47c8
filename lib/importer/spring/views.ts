import { posix } from 'node:path';
import { byOrder, UNORDERED } from '../../support/collections.js';
import { type Code, literal } from '../output/code.js';
import { type Place, Untranslatable } from '../report.js';
import { resolved, toInteger } from '../values.js';
import { type Bean, readValue } from './bean.js';
import { when } from './config-class.js';
import type { Entry } from './context.js';
import type { Scope } from './scope.js';

interface Resolver {
  readonly entry: Entry;
  /** Within `views/`: empty, or with a closing slash. */
  readonly folder: string;
  readonly order: number;
}

const NAMESPACE_RESOLVERS = ['mvc:jsp', 'mvc:freemarker', 'mvc:velocity', 'mvc:groovy', 'mvc:script-template'];

const JSP_VIEW = /^org\.springframework\..*\.(?:Jstl|InternalResource)View$/;

function isResolver(bean: Bean): boolean {
  if (/^(?:InternalResource|UrlBased|FreeMarker|Velocity\w*)ViewResolver$/.test(bean.springName)) return true;
  return /(?:View|Template)Resolver$/.test(bean.className) && (bean.has('prefix') || bean.has('suffix'));
}

/** A dispatcher's view resolvers, as folders of Eta templates. */
export class Views {
  readonly #scope: Scope;
  readonly #resolvers: Resolver[] = [];

  constructor(scope: Scope) {
    this.#scope = scope;
    const { beans, config } = scope;
    for (const entry of beans.elements('mvc:view-resolvers')) {
      const order = entry.element.attribute('order');
      for (const child of entry.element.children) {
        const bean = beans.beanOf(readValue(child));
        if (bean && isResolver(bean)) {
          child.read();
          this.#addBean(entry, bean);
        }
        if (!NAMESPACE_RESOLVERS.includes(child.kind)) continue;
        child.read().attribute('suffix');
        const prefix = beans.attribute(child, 'prefix') ?? (child.kind === 'mvc:jsp' ? '/WEB-INF/' : '');
        this.#add(entry, child, () => [prefix, order]);
      }
    }
    for (const entry of beans.where(isResolver)) this.#addBean(entry, entry.bean);
    this.#resolvers.sort(byOrder);
    const code = this.#resolvers.flatMap(({ entry, folder }) =>
      when(entry, [`registry.eta(${literal(`views/${folder}`)});`]),
    );
    const fallback = code.length > 0 && this.#folders.length === 0 ? ["registry.eta('views/');"] : [];
    config.add('configureViewResolvers', [...code, ...fallback]);
  }

  /** Sees to it that the view can be shown, and gives its name as code. */
  require(viewName: string, place: Place): string {
    const { assets, targets } = this.#scope.translation;
    const forward = /^forward:([^?]*)/.exec(resolved(viewName))?.[1];
    if (forward?.startsWith('/')) targets.set(forward, place);
    if (forward !== undefined || viewName.startsWith('redirect:')) return literal(viewName);
    const name = viewName.replace(/^\/+/, '');
    const folders = this.#folders.length > 0 ? this.#folders : [''];
    if (!folders.some((folder) => assets.hasTemplate(folder + name)))
      assets.addTemplate(folders[0] + name, place, `The view "${name}"`);
    return literal(name);
  }

  /** Those that are searched under any profile. */
  get #folders(): string[] {
    return this.#resolvers.filter(({ entry }) => entry.profiles.length === 0).map(({ folder }) => folder);
  }

  #addBean(entry: Entry, bean: Bean): void {
    const { beans, config } = this.#scope;
    this.#add(entry, bean.element, () => [beans.setting(bean, 'prefix', '0') ?? '', beans.setting(bean, 'order')]);
    bean.take('suffix', '1');
    const viewClass = bean.peek('viewClass');
    if (viewClass?.kind === 'text' && JSP_VIEW.test(viewClass.text)) bean.take('viewClass');
    config.add('configureViewResolvers', beans.leftovers(bean));
  }

  #add(entry: Entry, place: Place, describe: () => [prefix: string, order: string | undefined]): void {
    const { translation, config } = this.#scope;
    const notes = translation.report.attempt(place, 'The view resolver', (): Code => {
      const [prefix, order] = describe();
      const folder = this.#folderFor(resolved(prefix));
      this.#resolvers.push({ entry, folder, order: order === undefined ? UNORDERED : toInteger(order) });
      return [];
    });
    config.add('configureViewResolvers', notes);
  }

  #folderFor(prefix: string): string {
    const path = prefix.replace(/^\w+\*?:/, '');
    if (/[\\\p{Cc}:*?"<>|]|(?:^|\/)\./u.test(path))
      throw new Untranslatable(`its prefix "${prefix}" cannot be the name of a folder`);
    if (prefix === '') return '';
    const folder = posix.normalize(`/${path}/`);
    return path === prefix ? this.#scope.translation.assets.viewPathOf(folder) : folder.slice(1);
  }
}
