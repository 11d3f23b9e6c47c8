import { type Annotation, annotationOf, type JavaClass, type Method } from '../java/classes.js';
import { classNamesOf, elementsOf } from '../java/constants.js';
import { codeOf } from '../java/sources.js';
import { type Place, Untranslatable } from '../report.js';
import type { Translation, Unknown } from '../translation.js';
import type { XmlElement } from '../xml/element.js';
import { beanElement, element, leftover } from './elements.js';
import { HOOK_NAME, hookElements } from './hooks.js';
import { qualified, Trace } from './trace.js';

/** The words by which Java configuration may add a guard, itself or through other configuration. */
export const GUARDING = /\b(?:addInterceptors|MappedInterceptor|setInterceptors|ImportResource)\b/;

const CONFIGURER = /^WebMvcConfigur(?:er|erAdapter|ationSupport)$/;
const FILTER_TYPES: Readonly<Record<string, string>> = {
  ANNOTATION: 'annotation',
  ASSIGNABLE_TYPE: 'assignable',
  REGEX: 'regex',
};

function mayGuard({ node }: JavaClass | Method): boolean {
  return GUARDING.test(codeOf(node.text));
}

export function isConfiguration({ java }: Translation, type: JavaClass): boolean {
  const isConfigurer = java.foreignSupertypes(type).some((name) => CONFIGURER.test(name));
  return isConfigurer || annotationOf(type, 'Configuration') !== undefined || mayGuard(type);
}

/** A `@Configuration` class, as the `<beans>` of a Spring file. */
export class ConfigurationClass {
  readonly root: XmlElement;
  readonly unknowns: Unknown[] = [];
  readonly #translation: Translation;
  readonly #type: JavaClass;

  constructor(translation: Translation, type: JavaClass) {
    const { java } = translation;
    this.#translation = translation;
    this.#type = type;
    const annotations = java.lineage(type).flatMap((each) => each.annotations);
    const nested = type.nested.filter((each) => annotationOf(each, 'Configuration'));
    this.root = this.#profiled(type, [
      ...annotations.flatMap((annotation) =>
        this.#attempt(annotation, `@${annotation.name}`, () => this.#annotation(annotation)),
      ),
      ...nested.map((each) => element('beans:bean', each, { class: each.qualifiedName })),
      ...java.methodsOf(type).flatMap((method) => this.#attempt(method, method.name, () => this.#method(method))),
    ]);
    for (const name of java.foreignSupertypes(type)) {
      if (/Mvc|WebConfig/.test(name) && !CONFIGURER.test(name))
        this.#unknown(type, `What ${name} adds to ${type.name}`);
    }
    if (type.node.hasError) this.#unknown(type, `${type.name}, whose source has a syntax error,`);
  }

  #unknown(place: Place, subject: string): XmlElement[] {
    this.unknowns.push({ place, reason: `${subject} is not understood.` });
    return [];
  }

  #attempt(place: Place, name: string, translate: () => XmlElement[]): XmlElement[] {
    try {
      return translate();
    } catch (error) {
      if (!(error instanceof Untranslatable)) throw error;
      return this.#unknown(place, `${name} of ${this.#type.name}`);
    }
  }

  #profiled(declaration: JavaClass | Method, children: XmlElement[]): XmlElement {
    const profiles = annotationOf(declaration, 'Profile');
    const expressions =
      profiles &&
      elementsOf(profiles, 'value').map((node) =>
        node.type === 'string_literal' ? node.text.slice(1, -1) : '#{Java}',
      );
    return element('beans:beans', declaration, { profile: expressions?.join(',') }, children);
  }

  #annotation(annotation: Annotation): XmlElement[] {
    const texts = (...names: string[]) => this.#translation.constants.texts(annotation, ...names);
    switch (annotation.name) {
      case 'EnableWebMvc':
        return [element('mvc:annotation-driven', annotation)];
      case 'ComponentScan':
        return [this.#scan(annotation)];
      case 'ComponentScans':
        return this.#nestedIn(annotation, 'value').map((each) => this.#scan(each));
      case 'Import':
        return this.#classesIn(annotation, 'value').map((name) => element('beans:bean', annotation, { class: name }));
      case 'ImportResource':
        return texts('value', 'locations').map((location) =>
          element('beans:import', annotation, {
            resource: /^\w+\*?:|^\/WEB-INF/.test(location) ? location : `classpath:${location}`,
          }),
        );
      case 'PropertySource':
        return [element('context:property-placeholder', annotation, { location: texts('value').join(',') })];
      case 'EnableWebSecurity':
      case 'EnableWebMvcSecurity':
        return [element('security:http', annotation, {}, [leftover(annotation.name, annotation)])];
      default:
        return annotation.name.startsWith('Enable') ? [leftover(`@${annotation.name}`, annotation)] : [];
    }
  }

  #classesIn(annotation: Annotation, ...names: string[]): string[] {
    return classNamesOf(annotation, ...names).map((name) => qualified(this.#translation, name, annotation.owner));
  }

  #nestedIn(annotation: Annotation, name: string): Annotation[] {
    return elementsOf(annotation, name).map((node) => annotation.owner.annotationAt(node));
  }

  #scan(annotation: Annotation): XmlElement {
    const { constants } = this.#translation;
    const marked = this.#classesIn(annotation, 'basePackageClasses').map((name) => name.replace(/\.?[^.]*$/, ''));
    const packages = [...constants.texts(annotation, 'value', 'basePackages'), ...marked];
    const filters = ['include', 'exclude'].flatMap((side) =>
      this.#nestedIn(annotation, `${side}Filters`).flatMap((filter) => {
        const type = FILTER_TYPES[filter.values.get('type')?.text.replace(/^.*\./, '') ?? 'ANNOTATION'] ?? 'custom';
        const expressions = [...this.#classesIn(filter, 'value', 'classes'), ...constants.texts(filter, 'pattern')];
        return expressions.map((expression) => element(`context:${side}-filter`, filter, { type, expression }));
      }),
    );
    const attributes = {
      'base-package': packages.join(',') || annotation.owner.source.packageName || '**',
      'use-default-filters': constants.texts(annotation, 'useDefaultFilters')[0],
    };
    return element('context:component-scan', annotation, attributes, filters);
  }

  #method(method: Method): XmlElement[] {
    if (annotationOf(method, 'Bean')) return this.#bean(method);
    const isOverride = method.modifiers.includes('public') || method.modifiers.includes('protected');
    if (HOOK_NAME.test(method.name) && isOverride && method.parameters.length === 1) return this.#hook(method);
    if (mayGuard(method)) return this.#unknown(method, `${this.#type.name}.${method.name}`);
    return /^get(?:Validator|MessageCodesResolver)$/.test(method.name) ? [leftover(method.name, method)] : [];
  }

  #hook(method: Method): XmlElement[] {
    const { registrations, gaps } = new Trace(this.#translation, method);
    // A CORS rule that is left out would hand its paths to a broader one.
    const isCritical = mayGuard(method) || /^(?:addCorsMappings|configurePathMatch)$/.test(method.name);
    const left = (place: Place) =>
      isCritical
        ? this.#unknown(place, `A statement of ${this.#type.name}.${method.name}`)
        : leftover(method.name, place);
    return [...hookElements(method.name, registrations), ...gaps.flatMap(left)];
  }

  #bean(method: Method): XmlElement[] {
    const { gaps, result } = new Trace(this.#translation, method);
    const returned = qualified(this.#translation, method.returns?.written ?? '', method.owner);
    const isWhole = result.kind === 'instance' && gaps.length === 0;
    if (!isWhole && (mayGuard(method) || /HandlerMapping$|WebMvcConfigur\w+$/.test(returned)))
      return this.#unknown(method, `${this.#type.name}.${method.name}`);
    const [id = method.name] = this.#translation.constants.texts(annotationOf(method, 'Bean'), 'value', 'name');
    const aliases = id === method.name ? [] : [element('beans:alias', method, { name: id, alias: method.name }).skip()];
    // Whether an interceptor refuses requests may depend on a statement that was not understood.
    if (result.kind !== 'instance' || (!isWhole && result.name.endsWith('Interceptor')))
      return [element('beans:bean', method, { id, class: returned, 'factory-method': method.name }), ...aliases];
    return [
      this.#profiled(method, [beanElement(result, id), ...aliases, ...gaps.map((gap) => leftover(method.name, gap))]),
    ];
  }
}
