import type { Environment } from '../context/environment.js';
import type { Logger } from '../context/logger.js';
import type { ApplicationSettings } from '../exchange/host.js';
import { contentTypeOf } from '../http/content-type.js';
import { baseName } from '../http/response/response-entity.js';
import { isHiddenPath } from '../resource/resources.js';
import type { ConfigurationLock } from './configuration-lock.js';

/** The half of `ServletContext` that requests share: the settings, the attributes and the files. */
export abstract class ApplicationScope {
  /** The prefix of all the application's paths: empty, or like `/shop`. */
  readonly contextPath: string;
  /** The settings, for an initializer that configures by them. */
  readonly environment: Environment;
  readonly logger: Logger;
  /** @internal */
  readonly settings: ApplicationSettings;
  readonly #lock: ConfigurationLock;
  readonly #attributes = new Map<string, unknown>();
  readonly #initParameters: Record<string, string> = Object.create(null);

  protected constructor(settings: ApplicationSettings, lock: ConfigurationLock) {
    this.settings = settings;
    this.contextPath = settings.contextPath;
    this.environment = settings.environment.over(this.#initParameters);
    this.logger = settings.logger;
    this.#lock = lock;
  }

  /** Sets a value that `Environment` gives when nothing else defines the name. */
  setInitParameter(name: string, value: string): this {
    this.#lock.check('setInitParameter');
    this.#initParameters[name] = value;
    return this;
  }

  getInitParameter(name: string): string | undefined {
    return this.#initParameters[name];
  }

  getAttribute<T = unknown>(name: string): T | undefined {
    return this.#attributes.get(name) as T | undefined;
  }

  setAttribute(name: string, value: unknown): void {
    this.#attributes.set(name, value);
  }

  removeAttribute(name: string): void {
    this.#attributes.delete(name);
  }

  getAttributeNames(): string[] {
    return [...this.#attributes.keys()];
  }

  /** A file under the root, else under `public/`, read whole from disk or from the embedded resources. */
  getResource(path: string): File | undefined {
    const relative = path.replace(/^\//, '');
    const { resources } = this.settings;
    const found = resources.find('', relative) ?? resources.find('public', relative);
    if (!found || isHiddenPath(found.path)) return undefined;
    return new File([found.bytes()], baseName(path), { type: contentTypeOf(path), lastModified: found.lastModified });
  }
}
