import { Environment } from '../../context/environment.js';
import { ConfigurationClass, isConfiguration } from '../configuration/classes.js';
import { element } from '../configuration/elements.js';
import type { JavaClass } from '../java/classes.js';
import { isInPackage } from '../java/sources.js';
import { isController } from '../java/stereotypes.js';
import type { Code } from '../output/code.js';
import { isOnClasspath } from '../project.js';
import { accepted, type Place } from '../report.js';
import { type Translation, type Unknown, unknownsIn } from '../translation.js';
import { isUnresolved, resolved, splitList } from '../values.js';
import type { XmlElement } from '../xml/element.js';
import { scannedBy } from './scan-filters.js';

/** A top-level element of a Spring file. */
export interface Entry {
  readonly element: XmlElement;
  /** Those of each `<beans>` around it. One of each list must be active. */
  readonly profiles: readonly (readonly string[])[];
}

/** The files of one application context, with their imports followed. */
export class SpringContext {
  readonly entries: Entry[] = [];
  readonly unknowns: Unknown[] = [];
  readonly notes: Code = [];
  readonly parent: SpringContext | undefined;
  readonly #translation: Translation;
  readonly #loaded = new Set<string>();
  readonly #classes = new Set<JavaClass>();

  constructor(translation: Translation, parent?: SpringContext) {
    this.#translation = translation;
    this.parent = parent;
  }

  /** Its own entries after those of the root context, whose web beans a dispatcher uses too. */
  get visible(): Entry[] {
    const own = new Set(this.entries.map(({ element }) => element));
    return [...(this.parent?.entries ?? []).filter(({ element }) => !own.has(element)), ...this.entries];
  }

  load(location: string, place: Place, profiles: Entry['profiles'] = [], importers: readonly string[] = []): void {
    const { project, report } = this.#translation;
    const files = isUnresolved(location) ? [] : project.locate(location, importers.at(-1));
    for (const file of files) {
      if (!importers.includes(file)) this.#loadFile(file, profiles, importers);
      else if (!/[*?]/.test(location))
        this.notes.push(...report.todo(place, `The import of ${location} closes a cycle, and is passed over.`));
    }
    if (files.length > 0) return;
    // Spring allows a wildcard to match nothing, but on the classpath it may match in a jar.
    const isSurelyEmpty = project.webRoot && /^[^:$#]*[*?][^:$#]*$/.test(location) && !importers.length;
    const hint = isOnClasspath(location) ? ' (jars are not searched)' : '';
    if (isSurelyEmpty) this.notes.push(...report.todo(place, `No file matches ${location}.`));
    else this.unknowns.push({ place, reason: `The Spring file ${location} was not found${hint}.` });
  }

  /** Loads a class that `contextConfigLocation` names, or the package of that name. */
  loadJava(name: string, place: Place): void {
    const { java } = this.#translation;
    const isPackage = java.classes.some(({ qualifiedName }) => isInPackage(qualifiedName, name));
    const type = java.named(name);
    if (type && !isController(type)) this.#loadClass(type, []);
    else if (type) this.entries.push({ element: element('beans:bean', place, { class: name }), profiles: [] });
    else if (isPackage)
      this.entries.push({ element: element('context:component-scan', place, { 'base-package': name }), profiles: [] });
    else this.unknowns.push({ place, reason: `The Java configuration ${name} is not in the project.` });
  }

  /** Loads the Java configuration that its entries declare or scan, and that which they lead to. */
  complete(): void {
    const { java } = this.#translation;
    for (const { element, profiles } of this.entries) {
      const declared = element.kind === 'beans:bean' ? java.named(element.attribute('class') ?? '') : undefined;
      const scanned =
        element.kind === 'context:component-scan' ? scannedBy(element, element.attribute('base-package'), java) : [];
      for (const type of declared ? [declared] : scanned.map((each) => each.type)) {
        if (!isConfiguration(this.#translation, type)) continue;
        if (declared && element.children.length === 0) element.skip();
        this.#loadClass(type, profiles);
      }
    }
  }

  #loadClass(type: JavaClass, profiles: Entry['profiles']): void {
    const { configurations } = this.#translation;
    if (this.#classes.has(type)) return;
    this.#classes.add(type);
    const configuration = configurations.get(type) ?? new ConfigurationClass(this.#translation, type);
    configurations.set(type, configuration);
    this.unknowns.push(...configuration.unknowns);
    this.#loadBeans(configuration.root, profiles, []);
  }

  #loadFile(file: string, profiles: Entry['profiles'], importers: readonly string[]): void {
    if ([[], profiles].some((each) => this.#loaded.has(JSON.stringify([file, each])))) return;
    this.#loaded.add(JSON.stringify([file, profiles]));
    if (/\.(?:groovy|properties|java|kt)$/.test(file)) {
      this.unknowns.push({ place: { file, line: 1 }, reason: 'Configuration that is not XML is not read.' });
      return;
    }
    const document = this.#translation.springFile(file);
    const { root } = document;
    this.unknowns.push(...unknownsIn(document));
    if (root.kind === 'beans:beans') this.#loadBeans(root, profiles, [...importers, file]);
    else this.unknowns.push({ place: root, reason: `The file holds <${root.tag.written}>, and not Spring's <beans>.` });
  }

  /** One that cannot be translated is left out, and so is never active. */
  #expressionsIn(profile: string, place: Place): string[] {
    return splitList(profile, /[&|()]/.test(profile) ? /[,;]/ : /[,; ]/).filter((expression) => {
      const notes = this.#translation.report.attempt(place, `The profile ${expression}`, () => {
        accepted(() => new Environment([]).matchesProfiles(resolved(expression)));
        return [];
      });
      this.notes.push(...notes);
      return notes.length === 0;
    });
  }

  #loadBeans(beans: XmlElement, outer: Entry['profiles'], importers: readonly string[]): void {
    const profile = beans.attribute('profile');
    const profiles = profile ? [...outer, this.#expressionsIn(profile, beans)] : outer;
    for (const element of beans.children) {
      if (element.kind === 'beans:beans') this.#loadBeans(element, profiles, importers);
      else if (element.kind === 'beans:import')
        this.load(element.attribute('resource') ?? '', element, profiles, importers);
      else this.entries.push({ element, profiles });
    }
  }
}
