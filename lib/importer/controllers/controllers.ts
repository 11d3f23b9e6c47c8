import type { PathPattern } from '../../http/path/path-pattern.js';
import { annotationOf, type JavaClass, type Method } from '../java/classes.js';
import { classNamesOf } from '../java/constants.js';
import { isInPackage } from '../java/sources.js';
import { isAdvice } from '../java/stereotypes.js';
import { type Code, kebabCase } from '../output/code.js';
import { Untranslatable } from '../report.js';
import type { Translation } from '../translation.js';
import { ControllerClass } from './controller.js';
import { claimsOf, MAPPING_NAMES, type Mapping, mappingOf, withExtensions } from './mappings.js';
import { Schemas } from './schemas.js';

/** A dispatcher, as far as its controllers need to know it. */
export interface Dispatcher {
  /** Its servlet mappings, such as `/` or `*.do`. */
  readonly mappings: readonly string[];
  readonly controllers: ReadonlySet<JavaClass>;
}

interface Routes {
  readonly routes: Map<Method, Mapping>;
  readonly notes: Code;
}

/** Translates the project's controllers and advice, once it is known which dispatchers have them. */
export class Controllers {
  readonly #translation: Translation;
  readonly #dispatchers: readonly Dispatcher[];
  readonly #routes = new Map<JavaClass, Routes>();
  readonly #claims = new Map<Dispatcher, Set<string>>();

  constructor(translation: Translation, dispatchers: readonly Dispatcher[]) {
    this.#translation = translation;
    this.#dispatchers = dispatchers;
    // Every path that is written out has its claim before any is given an extension.
    for (const type of translation.controllerNames.keys()) this.#routes.set(type, this.#readRoutes(type));
    for (const [type, { routes }] of this.#routes) this.#addExtensions(type, routes);
  }

  /** Every handler's paths, within its dispatcher. */
  get paths(): string[] {
    const mappings = [...this.#routes.values()].flatMap(({ routes }) => [...routes.values()]);
    return mappings.flatMap(({ patterns }) => patterns.map(({ source }) => source));
  }

  write(): void {
    const translation = this.#translation;
    const { modules, report, controllerNames, closedControllers } = translation;
    const schemas = new Schemas(translation);
    const written = new Map<JavaClass, ControllerClass>();
    const adviceFirst = [...this.#routes].sort(([a], [b]) => Number(isAdvice(b)) - Number(isAdvice(a)));
    for (const [controller, { routes, notes }] of adviceFirst) {
      const name = controllerNames.get(controller) ?? '';
      const advisers = [controller, ...this.#adviceFor(controller)];
      const isBlocked = () => advisers.some((type) => written.get(type)?.blocks);
      const guards = closedControllers.get(controller) ?? [];
      const placement = { name, routes, notes, guards, advisers, isBlocked, advised: this.#advised(controller) };
      const translated = new ControllerClass({ translation, schemas, controller }, placement);
      written.set(controller, translated);
      const isServed = this.#dispatchersOf(controller).length > 0;
      const unserved = isServed
        ? []
        : report.todo(
            controller,
            `No dispatcher scans or declares ${controller.name}, so it gets no requests.`,
            'handler',
          );
      modules.add(`controllers/${kebabCase(name)}`, [...unserved, ...translated.code()], name);
    }
  }

  #dispatchersOf(type: JavaClass): Dispatcher[] {
    return this.#dispatchers.filter(({ controllers }) => controllers.has(type));
  }

  #adviceFor(controller: JavaClass): JavaClass[] {
    const others = this.#dispatchersOf(controller).flatMap(({ controllers }) => [...controllers]);
    return others.filter((type) => isAdvice(type) && this.#advises(type, controller) !== false);
  }

  /** Undefined if the advice has no selector, and so is for every controller. */
  #advises(advice: JavaClass, controller: JavaClass): boolean | undefined {
    const { java, constants } = this.#translation;
    const annotation = annotationOf(advice, 'ControllerAdvice', 'RestControllerAdvice');
    if (!annotation?.values.size) return undefined;
    try {
      const classes = (element: string) => classNamesOf(annotation, element).map((name) => java.resolve(name, advice));
      const packages = [
        ...constants.texts(annotation, 'value', 'basePackages'),
        ...classes('basePackageClasses').flatMap((type) => type?.source.packageName ?? []),
      ];
      const marks = classNamesOf(annotation, 'annotations').flatMap((name) =>
        name === 'Controller' ? [name, 'RestController'] : name,
      );
      return (
        packages.some((name) => isInPackage(controller.qualifiedName, name)) ||
        java
          .lineage(controller)
          .some((type) => classes('assignableTypes').includes(type) || annotationOf(type, ...marks))
      );
    } catch (error) {
      if (error instanceof Untranslatable) return undefined;
      throw error;
    }
  }

  #advised(advice: JavaClass): string[] | undefined {
    if (this.#advises(advice, advice) === undefined) return undefined;
    const names = [...this.#translation.controllerNames].filter(
      ([type]) => !isAdvice(type) && this.#advises(advice, type),
    );
    // With no class listed, the advice would be for all. It is no controller itself.
    return names.length > 0 ? names.map(([, name]) => name) : ['class {}'];
  }

  /** False if another handler of one of the controller's dispatchers has the same mapping. */
  #claim(type: JavaClass, mapping: Mapping, pattern: PathPattern): boolean {
    const keys = claimsOf(mapping, pattern);
    const sets = this.#dispatchersOf(type).map((dispatcher) => {
      if (!this.#claims.has(dispatcher)) this.#claims.set(dispatcher, new Set());
      return this.#claims.get(dispatcher) ?? new Set<string>();
    });
    if (sets.some((set) => keys.some((key) => set.has(key)))) return false;
    for (const set of sets) for (const key of keys) set.add(key);
    return true;
  }

  #readRoutes(type: JavaClass): Routes {
    const { java, report } = this.#translation;
    const routes = new Map<Method, Mapping>();
    const notes = java
      .methodsOf(type)
      .filter((method) => annotationOf(method, ...MAPPING_NAMES) && !isAdvice(type))
      .flatMap((method) => {
        const subject = `The mapping of ${type.name}.${method.name}`;
        const translate = () => {
          const mapping = mappingOf(this.#translation, type, method);
          const patterns = mapping.patterns.filter((pattern) => this.#claim(type, mapping, pattern));
          if (patterns.length === 0) throw new Untranslatable('another handler has the same one');
          routes.set(method, { ...mapping, patterns });
          return [];
        };
        const note = report.attempt(method, subject, translate, 'handler');
        if (note.length > 0) report.count('Handlers', false);
        return note;
      });
    return { routes, notes };
  }

  #addExtensions(type: JavaClass, routes: Map<Method, Mapping>): void {
    const mappings = this.#dispatchersOf(type).flatMap((dispatcher) => dispatcher.mappings);
    const extensions = [...new Set(mappings.flatMap((mapping) => /^\*\.([\w-]+)$/.exec(mapping)?.[1] ?? []))];
    const takesBare = mappings.some((mapping) => !mapping.startsWith('*.'));
    for (const [method, mapping] of routes) {
      const patterns = mapping.patterns.flatMap((pattern) => {
        const longer = withExtensions(pattern, extensions).filter((each) => this.#claim(type, mapping, each));
        return takesBare || longer.length === 0 ? [pattern, ...longer] : longer;
      });
      routes.set(method, { ...mapping, patterns });
    }
  }
}
