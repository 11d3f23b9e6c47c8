import type { PathPattern } from '../../http/path/path-pattern.js';
import { viewNameForPath } from '../../view/view-names.js';
import { type Code, chain, literal } from '../output/code.js';
import { pathPatternOf } from '../patterns.js';
import type { Place } from '../report.js';
import { required, toBoolean, toStatus } from '../values.js';
import type { XmlElement } from '../xml/element.js';
import { type Bean, namesOf, type Value } from './bean.js';
import { Overrides } from './config-class.js';
import type { Entry } from './context.js';
import type { Scope } from './scope.js';
import type { Views } from './views.js';

/** A dispatcher's paths that need no controller: from `<mvc:…-controller>`, and from the old handler mappings. */
export class ViewControllers {
  /** The paths of each handler mapping that lists all of them. */
  readonly urls = new Map<XmlElement, string[]>();
  readonly routes = new Overrides();
  readonly #scope: Scope;
  readonly #views: Views;

  constructor(scope: Scope, views: Views) {
    this.#scope = scope;
    this.#views = views;
    const { beans, config, translation } = scope;
    for (const entry of beans.where(({ element }) => namesOf(element).some((name) => name.startsWith('/')))) {
      const paths = namesOf(entry.element).filter((name) => name.startsWith('/'));
      for (const path of paths)
        this.#addHandler(entry, path, { kind: 'bean', element: entry.element, place: entry.element });
    }
    for (const entry of beans.where(({ springName }) => springName === 'SimpleUrlHandlerMapping')) {
      const notes = translation.report.attempt(entry.element, 'The handler mapping', () =>
        this.#addUrlMap(entry, entry.bean),
      );
      config.add('addViewControllers', notes);
    }
    for (const entry of beans.entries) {
      const kind = /^mvc:(view|redirect-view|status)-controller$/.exec(entry.element.kind)?.[1];
      if (kind) this.#addElement(entry, kind);
    }
    config.add('addViewControllers', this.routes.code(translation.report));
  }

  #add(entry: Entry, place: Place, path: string | undefined, translate: (pattern: PathPattern) => Code): void {
    const { translation, config } = this.#scope;
    const notes = translation.report.attempt(place, `The mapping of ${path ?? 'a controller'}`, () => {
      const pattern = pathPatternOf(required(path, 'path'));
      this.routes.add(pattern.shape, entry, place, translate(pattern));
      return [];
    });
    config.add('addViewControllers', notes);
  }

  #addElement(entry: Entry, kind: string): void {
    const element = entry.element.read();
    const get = (name: string) => this.#scope.beans.attribute(element, name);
    const [status, viewName] = [get('status-code'), kind === 'view' ? get('view-name') : undefined];
    const [target, keepsQuery] = kind === 'redirect-view' ? [get('redirect-url'), get('keep-query-params')] : [];
    if (element.attributes.some(({ name, value }) => name === 'context-relative' && value === 'true'))
      get('context-relative');
    this.#add(entry, element, get('path'), (pattern) => {
      if (kind === 'view') return this.#view(pattern, viewName, status, element);
      const path = literal(pattern.source);
      if (kind === 'status')
        return [`registry.addStatusController(${path}, ${toStatus(required(status, 'status-code'))});`];
      return chain('registry', [
        `.addRedirectViewController(${path}, ${literal(required(target, 'redirect-url'))})`,
        ...(status ? [`.setStatusCode(${toStatus(status)})`] : []),
        ...(keepsQuery ? [`.setKeepQueryParams(${toBoolean(keepsQuery)})`] : []),
      ]);
    });
  }

  #view(pattern: PathPattern, viewName: string | undefined, status: string | undefined, place: Place): Code {
    const name = viewName || (pattern.literal === undefined ? undefined : viewNameForPath(pattern.source.slice(1)));
    return chain('registry', [
      `.addViewController(${literal(pattern.source)})`,
      ...(name === undefined
        ? this.#scope.translation.report.todo(
            place,
            `${pattern.source} shows any template that a path names. Keep guarded pages out of its reach.`,
          )
        : [`.setViewName(${this.#views.require(name, place)})`]),
      ...(status ? [`.setStatusCode(${toStatus(status)})`] : []),
    ]);
  }

  #addUrlMap(entry: Entry, bean: Bean): Code {
    const { beans } = this.#scope;
    const listed = [...beans.map(bean.take('mappings')), ...beans.map(bean.take('urlMap', '0'))];
    // Spring takes `/*` here for every path.
    const handlers = listed.map(([path, value]) => [path === '/*' ? '/**' : path, value] as const);
    for (const [path, value] of handlers) {
      this.#addHandler(
        entry,
        path,
        value.kind === 'text' ? { kind: 'ref', name: beans.rawText(value), place: value.place } : value,
      );
    }
    const listsAll =
      !bean.has('defaultHandler') && !bean.has('rootHandler') && !bean.lacksParent && beans.properties.isComplete;
    if (listsAll)
      this.urls.set(
        entry.element,
        handlers.map(([path]) => path),
      );
    return [];
  }

  #addHandler(entry: Entry, path: string, handler: Value): void {
    const { beans, translation } = this.#scope;
    const bean = beans.beanOf(handler);
    this.#add(entry, handler.place, path, (pattern) => {
      if (
        bean &&
        /^(?:Parameterizable|UrlFilename)ViewController$/.test(bean.springName) &&
        !bean.has('prefix') &&
        !bean.has('requireSession')
      ) {
        const code = this.#view(pattern, beans.setting(bean, 'viewName'), undefined, bean.element);
        return [...beans.leftovers(bean), ...code];
      }
      const name = bean?.className || (handler.kind === 'ref' ? handler.name : 'bean');
      return [
        ...translation.report.todo(
          handler.place,
          `The controller ${name} for ${path} is not translated. A 501 stands in for it.`,
          'handler',
        ),
        ...(bean ? beans.leftovers(bean) : []),
        `registry.addStatusController(${literal(pattern.source)}, 501);`,
      ];
    });
  }
}
