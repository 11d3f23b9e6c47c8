import { type Place, Untranslatable } from '../report.js';
import { splitList } from '../values.js';
import type { Entry } from './context.js';
import { readPropertiesText, toProperties } from './property-values.js';
import type { Scope } from './scope.js';

interface Source {
  readonly locations: readonly string[];
  readonly encoding: string | undefined;
  readonly inline?: readonly (readonly [string, string])[];
}

function read({ translation, beans, config }: Scope, location: string, encoding: string | undefined, place: Place) {
  const values: [string, string][] = [];
  const notes = translation.report.attempt(place, `The property file ${location}`, () => {
    const files = translation.project.locate(beans.properties.resolve(location));
    if (files.length === 0) throw new Untranslatable('it was not found');
    values.push(...files.flatMap((file) => [...toProperties(readPropertiesText(file, encoding))]));
    return [];
  });
  if (notes.length > 0 || location.includes('${')) beans.properties.isComplete = false;
  config.notes.push(...notes);
  return values;
}

function addSource(scope: Scope, { element, profiles }: Entry, describe: () => Source): void {
  const { translation, beans, config } = scope;
  const notes = translation.report.attempt(element, element.label, () => {
    if (profiles.length > 0) throw new Untranslatable('its values depend on the profile');
    const { locations, encoding, inline = [] } = describe();
    const values = locations.flatMap((location) => read(scope, location, encoding, element));
    beans.properties.addDefaults(new Map([...inline, ...values]));
    return [];
  });
  if (notes.length > 0) beans.properties.isComplete = false;
  config.notes.push(...notes);
}

/** Finds the values for `${…}`: those of the context's own files first, then the root's, then the parameters. */
export function loadPlaceholderValues(scope: Scope, parameters: ReadonlyMap<string, string>): void {
  const { beans, context } = scope;
  const configurers = beans.where(({ className }) => /Placeholder\w*Configurer$/i.test(className));
  const elements = beans.elements('context:property-placeholder');
  const isOwn = ({ element }: Entry) => context.entries.some((entry) => entry.element === element);
  const sources = [...elements, ...configurers].sort((a, b) => Number(isOwn(b)) - Number(isOwn(a)));
  for (const entry of sources) {
    const { element } = entry;
    const bean = configurers.find((configurer) => configurer === entry)?.bean;
    addSource(scope, entry, () => {
      if (bean?.springName === '') throw new Untranslatable('only its class knows the values');
      const reference = element.attribute('properties-ref');
      const inline = beans.map(reference ? { kind: 'ref', name: reference, place: element } : bean?.take('properties'));
      return {
        locations: bean ? beans.texts(bean.take('locations', 'location')) : splitList(element.attribute('location')),
        encoding: bean ? beans.setting(bean, 'fileEncoding') : element.attribute('file-encoding'),
        inline: inline.map(([name, value]) => [name, beans.rawText(value)]),
      };
    });
    element.skip();
  }
  beans.properties.addDefaults(parameters);
}
