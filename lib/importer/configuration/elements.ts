// Java configuration is rewritten as the XML that means the same, and then translated as that is.
import { decapitalize } from '../java/data-classes.js';
import type { Place } from '../report.js';
import { XmlElement } from '../xml/element.js';
import { type Instance, type Traced, textOf } from './trace.js';

type Attributes = Readonly<Record<string, string | undefined>>;

/** @param kind such as `mvc:resources` */
export function element(
  kind: string,
  place: Place,
  attributes: Attributes = {},
  content: readonly XmlElement[] | string = [],
): XmlElement {
  const [vocabulary = '', name = ''] = kind.split(':');
  const listed = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : { vocabulary: '', name: key, written: key, value },
  );
  const made = new XmlElement(
    { vocabulary, name, written: ['beans', 'web', 'java'].includes(vocabulary) ? name : kind },
    listed,
    place,
  );
  if (typeof content === 'string') made.content = content;
  else made.children.push(...content);
  return made;
}

/** Stands for a call or an annotation that has no translation. Nothing reads it, so it is reported. */
export function leftover(name: string, place: Place): XmlElement {
  return element(`java:${name}`, place);
}

export function valueElement(value: Traced, place: Place): XmlElement {
  if (value.kind === 'bean') return element('beans:ref', place, { bean: value.text });
  if (value.kind === 'list')
    return element(
      'beans:list',
      place,
      {},
      value.items.map((item) => valueElement(item, place)),
    );
  if (value.kind === 'null') return element('beans:null', place);
  if (value.kind !== 'instance' || /(?:^|\.)Locale$/.test(value.name))
    return element('beans:value', place, {}, textOf(value));
  if (!/(?:^|\.)(?:Properties|\w*HashMap)$/.test(value.name)) return beanElement(value);
  const entries = value.calls.map(({ args: [key, item = { kind: 'null' }], ...at }) =>
    element('beans:entry', at, { key: textOf(key) }, [valueElement(item, at)]),
  );
  return element('beans:map', place, {}, entries);
}

export function beanElement(instance: Instance, id?: string): XmlElement {
  const { name, args, calls } = instance;
  const argument = (value: Traced) => element('beans:constructor-arg', instance, {}, [valueElement(value, instance)]);
  const properties = calls
    .filter((call) => !/^(?:setApplicationContext|afterPropertiesSet)$/.test(call.name))
    .map((call) => {
      const [only, second] = call.args;
      const value: Traced = only && !second ? only : { kind: 'list', items: call.args };
      return element(
        'beans:property',
        call,
        { name: decapitalize(call.name.replace(/^(?:set|add(?=Basenames))/, '')) },
        [valueElement(value, call)],
      );
    });
  return element('beans:bean', instance, { id, class: name }, [...args.map(argument), ...properties]);
}
