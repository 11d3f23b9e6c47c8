import { block, type Code, literal } from '../output/code.js';
import { byGenerality } from '../output/placeholders.js';
import { Untranslatable } from '../report.js';
import type { Translation } from '../translation.js';
import { required, resolved, toStatus } from '../values.js';
import type { XmlElement } from '../xml/element.js';

interface ErrorPage {
  readonly element: XmlElement;
  readonly location: string;
}

function pathOf(location: string): string {
  return location.replace(/\?.*/s, '');
}

/** The error pages of web.xml. Reading them names their locations as targets; the code comes once the filters are known. */
export class ErrorPages {
  /** By status, by class, or by nothing for the default page. */
  readonly #pages = new Map<string, ErrorPage>();
  readonly #notes: Code = [];
  readonly #translation: Translation;

  constructor(translation: Translation, webApp: XmlElement) {
    this.#translation = translation;
    const typeOf = (element: XmlElement) => element.textOf('exception-type') ?? '';
    for (const element of webApp.all('error-page').sort((a, b) => byGenerality(typeOf(a), typeOf(b)))) {
      const [status, location] = [element.textOf('error-code'), element.textOf('location')];
      const notes = translation.report.attempt(element, `The error page ${location}`, () =>
        this.#add(element, status, typeOf(element), required(location, 'location')),
      );
      this.#notes.push(...notes);
    }
    for (const { element, location } of this.#pages.values()) translation.targets.set(pathOf(location), element);
  }

  /** @param isGuarded tells the pages that are left out, since no filter runs on the way to an error page here */
  code(isGuarded: (path: string) => boolean): Code {
    const statuses = [...this.#pages.keys()].filter((cause) => /^\d/.test(cause));
    const pages = [...this.#pages].flatMap(([cause, { element, location }]) => {
      if (isGuarded(pathOf(location))) {
        return this.#translation.report.guard(
          element,
          `The error page ${location} is left out until what guarded it is ported, since error pages meet no filter here.`,
        );
      }
      if (cause) return [`servletContext.addErrorPage(${cause}, ${literal(location)});`];
      const condition = statuses.length > 0 ? `if (![${statuses.join(', ')}].includes(status)) ` : '';
      return block('for (let status = 400; status <= 599; status++)', [
        `${condition}servletContext.addErrorPage(status, ${literal(location)});`,
      ]);
    });
    return [...this.#notes, ...pages];
  }

  #add(element: XmlElement, status: string | undefined, type: string, location: string): Code {
    const translation = this.#translation;
    if (!location.startsWith('/')) throw new Untranslatable('its location does not start with a slash');
    const cause = status ? String(toStatus(status, 400)) : type && translation.errorClass(resolved(type), element);
    const earlier = this.#pages.get(cause);
    this.#pages.set(cause, { element, location });
    if (!earlier || earlier.location === location) return [];
    return translation.report.todo(
      earlier.element,
      `The error page ${earlier.location} is left out: ${location} takes the same errors here.`,
    );
  }
}
