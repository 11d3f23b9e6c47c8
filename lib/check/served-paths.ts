import type { WebApplication } from '../container/application.js';
import type { Deployment } from '../container/deployment.js';
import type { DispatcherSetup } from '../dispatch/dispatch.js';
import type { EndpointMapping } from '../dispatch/endpoint.js';
import { defaultServletMapping, RESOURCE_ORDER } from '../dispatch/static-files.js';
import { PathPattern } from '../http/path/path-pattern.js';
import { canonicalPath } from '../http/path/request-path.js';
import { entriesOf } from '../openapi/dispatchers.js';
import { UNORDERED } from '../support/collections.js';
import { Assets } from '../view/assets.js';

const PLACEHOLDER = /\{[^{}]*\}/g;

/** A URL's path as the pattern of all that its values could make of it. */
function toPattern(path: string): PathPattern {
  const rest = /\/\{\*[^{}]*\}$/.exec(path);
  const segments = path.slice(0, rest?.index).replace(PLACEHOLDER, '*').replace(/\*+/g, '*').split('/');
  const decoded = segments.map((segment) => (canonicalPath(segment) ?? segment).replace(/[{}]/g, '?'));
  return new PathPattern(decoded.join('/') + (rest ? '/**' : ''));
}

function overlaps(route: PathPattern, url: PathPattern): boolean {
  return route.coverageOf(url) !== 'none';
}

/** A `HandlerMapping` bean cannot list its paths, so it may have any. */
function isOpaque(mapping: EndpointMapping): boolean {
  return mapping.order <= UNORDERED && !('entries' in mapping);
}

/** The paths that an application may answer. */
export class ServedPaths {
  readonly assets: Assets;
  readonly #deployment: Deployment;
  readonly #setups: ReadonlyMap<unknown, DispatcherSetup | undefined>;
  /** Those of `app.get` and the like, with the context path. */
  readonly #honoRoutes: PathPattern[];

  /** @param setups by servlet holder; undefined for a servlet that is no dispatcher */
  constructor(app: WebApplication, deployment: Deployment, setups: ReadonlyMap<unknown, DispatcherSetup | undefined>) {
    this.#deployment = deployment;
    this.#setups = setups;
    this.assets = new Assets([...setups.values()].find(Boolean)?.staticSites ?? [], deployment.settings.resources);
    // Middleware, and the framework's own handler, are for every method and end in a star.
    const routes = app.routes.filter(({ method, path }) => method !== 'ALL' || !path.endsWith('*'));
    this.#honoRoutes = routes.map(({ path }) =>
      toPattern(path.replace(/\/(?:\*|:\w+\?|:\w+\{.*)$/, '/{*rest}').replace(/:\w+/g, '*')),
    );
  }

  /** @param path within the context path, perhaps with `{placeholders}` */
  has(path: string): boolean {
    const { mappings, guards, settings } = this.#deployment;
    // A value in the first segment could lead to any servlet.
    const matches = /^\/[^/]*\{/.test(path)
      ? this.#deployment.holders.map((holder) => ({ holder, prefix: undefined }))
      : [mappings.match(path)];
    const whole = toPattern(settings.contextPath + path);
    return (
      this.#honoRoutes.some((route) => overlaps(route, whole)) ||
      guards.some(({ routes }) => routes?.some((route) => overlaps(toPattern(route.path), toPattern(path)))) ||
      this.#hasFile(path) ||
      matches.some(
        ({ holder, prefix = '' }) =>
          this.#setups.has(holder) && this.#hasRoute(holder, path.slice(prefix.length) || '/'),
      )
    );
  }

  #hasRoute(holder: unknown, path: string): boolean {
    const url = toPattern(path);
    const handlers = this.#setups
      .get(holder)
      ?.mappings.filter(({ order }) => order !== RESOURCE_ORDER && order !== defaultServletMapping.order);
    return (
      handlers?.some(
        (mapping) => isOpaque(mapping) || entriesOf(mapping).some(({ pattern }) => overlaps(pattern, url)),
      ) ?? true
    );
  }

  /** With a placeholder, it is enough that a file fits, or that the folder before it is served: it may be filled later. */
  #hasFile(path: string): boolean {
    const { resources } = this.#deployment.settings;
    const { assets } = this;
    if (!path.includes('{')) return assets.versionOf(path) !== undefined;
    const url = toPattern(path);
    const folder = path.slice(0, path.lastIndexOf('/', path.indexOf('{')));
    return assets.folders.some(({ base, location }) => {
      const isInFolder =
        folder !== '' &&
        (folder === base ||
          (folder.startsWith(`${base}/`) && resources.hasFolder(location + folder.slice(base.length))));
      return isInFolder || resources.list(location).some((file) => url.match(`${base}/${file}`.split('/').slice(1)));
    });
  }
}
