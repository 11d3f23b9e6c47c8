import { Assets } from './assets.js';
import { responseStatus } from './java/annotations.js';
import { annotationOf, type JavaClass } from './java/classes.js';
import { Constants } from './java/constants.js';
import type { JavaSources } from './java/sources.js';
import type { Code } from './output/code.js';
import { Modules } from './output/modules.js';
import { Placeholders } from './output/placeholders.js';
import type { JspSettings } from './pages/includes.js';
import { Pages } from './pages/pages.js';
import type { Project } from './project.js';
import { type Place, Report } from './report.js';
import type { XmlElement } from './xml/element.js';
import { readXml, type XmlDocument } from './xml/parse.js';

/** Something that may guard requests, and whose reach cannot be told. */
export interface Unknown {
  readonly place: Place;
  readonly reason: string;
}

/** What the parts of one import share. */
export class Translation {
  readonly modules = new Modules();
  readonly placeholders = new Placeholders(this.modules);
  readonly project: Project;
  readonly report: Report;
  readonly assets: Assets;
  readonly java: JavaSources;
  readonly constants: Constants;
  readonly pages: Pages;
  /** The name in the output of each controller and advice. */
  readonly controllerNames = new Map<JavaClass, string>();
  /** Why all the methods of some of them stay closed. */
  readonly closedControllers = new Map<JavaClass, string[]>();
  /** Whether the output has a security initializer. */
  hasSecurity = false;
  /** The pointcuts of the Spring XML. */
  readonly pointcuts: string[] = [];
  /** The elements that stand for each class of Java configuration, and what was not understood of it. */
  readonly configurations = new Map<JavaClass, { root: XmlElement; unknowns: readonly Unknown[] }>();
  /** The paths that forwards and error pages lead to. */
  readonly targets = new Map<string, Place>();
  /** The message files to copy, by their path in the output. */
  readonly messageFiles = new Map<string, { file: string; encoding: string | undefined }>();
  /** The names of the modules that stand for Java packages. */
  readonly packages = new Map<string, string>();
  readonly #documents = new Map<string, XmlDocument>();

  constructor(project: Project, java: JavaSources, isDeclaredJsp: (path: string) => boolean, settings: JspSettings) {
    this.project = project;
    this.report = new Report(project.base);
    this.assets = new Assets(project, this.report, isDeclaredJsp);
    this.java = java;
    this.constants = new Constants(java);
    this.pages = new Pages(this, settings);
  }

  springFile(file: string): XmlDocument {
    const document = this.#documents.get(file) ?? readXml(file, 'beans');
    this.#documents.set(file, document);
    return document;
  }

  /** Notes for all that has not been read of the element. */
  leftovers(element: XmlElement): Code {
    return element.unread().flatMap(({ element: part, attribute }) => {
      const subject = attribute ? `The attribute ${attribute} of <${part.tag.written}>` : part.label;
      return this.report.todo(part, `${subject} is not translated.`);
    });
  }

  errorClass(className: string, place: Place): string {
    const text = `The exception ${className} is an empty error class here.`;
    const type = this.java.named(className);
    const status = type && annotationOf(type, 'ResponseStatus');
    const decorator = () =>
      status ? this.report.attempt(status, '@ResponseStatus', () => [responseStatus(status, this.constants)]) : [];
    return this.placeholders.errorFor(className, () => [...this.report.todo(place, text, 'class'), ...decorator()]);
  }
}

export function unknownsIn({ externals }: XmlDocument): Unknown[] {
  return externals.map(({ reference, ...place }) => {
    const kind = reference.startsWith('%') ? 'a parameter entity' : 'external';
    return { place, reason: `The entity ${reference} is ${kind}, and was not read.` };
  });
}
