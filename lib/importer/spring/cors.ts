import { type Code, chain, literal, literals } from '../output/code.js';
import { folderOf, pathPatternOf } from '../patterns.js';
import { Untranslatable } from '../report.js';
import { required, resolved, splitList, toBoolean, toInteger } from '../values.js';
import type { XmlElement } from '../xml/element.js';
import { when } from './config-class.js';
import type { Scope } from './scope.js';

const LISTS = {
  'allowed-origins': 'allowedOrigins',
  'allowed-origin-patterns': 'allowedOriginPatterns',
  'allowed-methods': 'allowedMethods',
  'allowed-headers': 'allowedHeaders',
  'exposed-headers': 'exposedHeaders',
};

function linksOf({ beans, translation }: Scope, mapping: XmlElement): Code {
  const get = (name: string) => beans.attribute(mapping, name);
  const links = Object.entries(LISTS).flatMap(([attribute, method]) => {
    const text = get(attribute);
    if (text?.includes('${') === false && mapping.attribute(attribute)?.includes('${') && !beans.properties.isComplete)
      throw new Untranslatable(`a property file that was not read may set its ${attribute}`);
    return text === undefined ? [] : [`.${method}(${literals(splitList(resolved(text), /,(?![^[]*\])/))})`];
  });
  const origins = splitList(get('allowed-origins') ?? (get('allowed-origin-patterns') === undefined ? '*' : ''));
  if (toBoolean(get('allow-credentials') ?? 'false')) {
    const refusal =
      'Credentials are not allowed from every origin, so allow-credentials is left out. List the origins.';
    links.push(...(origins.includes('*') ? translation.report.todo(mapping, refusal) : ['.allowCredentials(true)']));
  }
  const maxAge = get('max-age');
  return maxAge ? [...links, `.maxAge(${toInteger(maxAge)})`] : links;
}

/** A rule that cannot be translated allows no origin, so that a broader one after it cannot take its paths. */
function ruleOf(scope: Scope, mapping: XmlElement): Code {
  const path = scope.beans.attribute(mapping, 'path');
  try {
    const { source } = pathPatternOf(required(path, 'path'));
    return chain('registry', [`.addMapping(${literal(source)})`, ...linksOf(scope, mapping)]);
  } catch (error) {
    if (!(error instanceof Untranslatable)) throw error;
    const wider = `${folderOf(path ?? '')}/**`;
    const text = `The CORS mapping ${path} is not translated: ${error.message}. No other origin may call ${wider}.`;
    return [
      ...scope.translation.report.todo(mapping.skip(), text),
      `registry.addMapping(${literal(wider)}).allowedOrigins();`,
    ];
  }
}

export function translateCors(scope: Scope): void {
  for (const entry of scope.beans.elements('mvc:cors')) {
    const rules = entry.element.all('mapping').flatMap((mapping) => ruleOf(scope, mapping));
    scope.config.add('addCorsMappings', when(entry, rules.length > 0 ? rules : ["registry.addMapping('/**');"]));
  }
}
