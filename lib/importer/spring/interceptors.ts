import { type Code, chain, literal, literals, splitComments } from '../output/code.js';
import { folderOf, pathPatternOf } from '../patterns.js';
import { type Place, Untranslatable } from '../report.js';
import { resolved, toBoolean } from '../values.js';
import type { XmlElement } from '../xml/element.js';
import { type Bean, readValue, type Value } from './bean.js';
import { when } from './config-class.js';
import type { Entry } from './context.js';
import type { Scope } from './scope.js';

interface Mapped {
  readonly entry: Entry;
  readonly interceptor: Value;
  /** Ant patterns as they are written. None means every path. */
  readonly includes: readonly string[];
  readonly excludes: readonly string[];
}

/** Spring's interceptors that never refuse a request. */
const HARMLESS =
  /^(?:ThemeChange|Open\w+InView|ConversionServiceExposing|ResourceUrlProviderExposing|DeviceResolverHandler|SitePreferenceHandler)Interceptor$/;
const PATH_SETTINGS = /^(?:alwaysUseFullPath|urlPathHelper|pathMatcher|patternParser|path-helper|path-matcher)$/;

function isHarmless(bean: Bean): boolean {
  if (bean.springName !== 'WebContentInterceptor') return HARMLESS.test(bean.springName);
  return !bean.lacksParent && !bean.has('supportedMethods') && !bean.has('requireSession') && !bean.has('0');
}

function changesPathMatching(element: XmlElement): boolean {
  return element.holds(({ attributes }) =>
    attributes.some(({ name, value }) =>
      PATH_SETTINGS.test((name === 'name' ? value : name).trim().replace(/-ref$/, '')),
    ),
  );
}

function fromNamespace({ beans }: Scope): Mapped[] {
  return beans.elements('mvc:interceptors').flatMap((entry) =>
    entry.element.children.flatMap((child) => {
      const paths = (name: string) => child.all(name).map((mapping) => mapping.attribute('path') ?? '/**');
      const [includes, excludes] =
        child.kind === 'mvc:interceptor' ? [paths('mapping'), paths('exclude-mapping')] : [[], []];
      const holders = child.kind === 'mvc:interceptor' ? child.read().children : [child];
      return holders
        .filter(({ kind, tag }) => !['mvc:mapping', 'mvc:exclude-mapping'].includes(kind) && tag.name !== 'description')
        .map((holder) => {
          const interceptor = readValue(holder);
          if (interceptor.kind !== 'bean') holder.skip();
          return { entry, interceptor, includes, excludes };
        });
    }),
  );
}

function fromMappedInterceptors({ beans, config }: Scope): Mapped[] {
  const patternsIn = (value: Value | undefined) => {
    const items = beans.items(value);
    const texts = items.flatMap((item) =>
      item.kind === 'text' ? item.text.split(value?.kind === 'text' ? ',' : '\n') : [],
    );
    return items.every(({ kind }) => kind === 'text') ? texts.map((text) => text.trim()) : [];
  };
  return beans
    .where(({ springName }) => springName === 'MappedInterceptor')
    .map((entry) => {
      const { bean, element } = entry;
      const excludes = patternsIn(bean.has('2') ? bean.take('1') : bean.take('excludePatterns'));
      const includes = patternsIn(bean.take('0', 'includePatterns'));
      const interceptor = bean.take('interceptor', '2', '1') ?? { kind: 'unknown', place: element };
      config.notes.push(...beans.leftovers(bean));
      return { entry, interceptor, includes, excludes };
    });
}

/** A mapping that lists its URLs has its interceptors for those, and any other for every path. */
function fromHandlerMappings({ beans }: Scope, urls: ReadonlyMap<XmlElement, string[]>): Mapped[] {
  const isMapping = ({ className }: Bean) => /HandlerMapping$/.test(className);
  const mayMap = (bean: Bean) => isMapping(bean) || (!bean.springName && bean.has('interceptors'));
  return beans.where(mayMap).flatMap((entry) => {
    const { bean, element } = entry;
    const inherited: Value[] = bean.lacksParent ? [{ kind: 'unknown', place: element }] : [];
    const interceptors = [
      ...beans.items(bean.take('interceptors') ?? inherited[0]),
      ...beans.items(bean.take('mappedInterceptors')),
    ];
    return interceptors.map((interceptor) => ({ entry, interceptor, includes: urls.get(element) ?? [], excludes: [] }));
  });
}

/** Where a pattern has no exact equal here, more is intercepted and never less. */
function pathLinks({ translation: { report }, beans }: Scope, { includes, excludes }: Mapped, place: Place): Code {
  const notes: Code = [];
  const known = (ant: string) => (beans.properties.isComplete ? beans.properties.resolve(ant) : ant);
  const exact = (ant: string) => {
    if (/\{[^}]*:/.test(resolved(ant)))
      throw new Untranslatable('a regular expression may match otherwise than in Java');
    return pathPatternOf(ant).source;
  };
  const translate = (ants: readonly string[], widen?: (ant: string) => string) =>
    ants.map(known).flatMap((ant) => {
      try {
        return [exact(ant)];
      } catch (error) {
        if (!(error instanceof Untranslatable)) throw error;
        const wider = widen?.(ant);
        const outcome = wider ? `The pattern ${ant} is widened to ${wider}` : `The exclusion ${ant} is left out`;
        notes.push(...report.guard(place, `${outcome}: ${error.message}.`));
        return wider ?? [];
      }
    });
  const included = translate(includes, (ant) => `${folderOf(ant)}/**`);
  const idle = excludes.filter((ant) => !/^[/$#]/.test(known(ant)));
  for (const ant of idle)
    notes.push(...report.guard(place, `The exclusion ${ant} is left out: it does not start with a slash.`));
  const excluded = translate(excludes.filter((ant) => !idle.includes(ant)));
  return [
    ...notes,
    ...(included.length > 0 ? [`.addPathPatterns(${literals([...new Set(included)])})`] : []),
    ...(excluded.length > 0 ? [`.excludePathPatterns(${literals(excluded)})`] : []),
  ];
}

function localeChange(scope: Scope, mapped: Mapped, bean: Bean, keepsLocale: boolean): Code {
  const { translation, beans } = scope;
  if (!keepsLocale) {
    const text =
      'The LocaleChangeInterceptor is left out: no cookie or session localeResolver is there to keep the choice.';
    return translation.report.todo(bean.element.skip(), text);
  }
  const settings = [
    ...beans.translate(bean, 'paramName', (name) => `.setParamName(${literal(resolved(name))})`),
    ...beans.translate(bean, 'ignoreInvalidLocale', (text) => `.setIgnoreInvalidLocale(${toBoolean(text)})`),
    ...beans.leftovers(bean),
  ];
  const [notes, calls] = splitComments(settings);
  const links = [
    `.addInterceptor(new LocaleChangeInterceptor()${calls.join('')})`,
    ...pathLinks(scope, mapped, bean.element),
  ];
  return when(mapped.entry, chain('registry', [...notes, ...links]));
}

/** It applies under every profile, since one that the new deployment forgets to activate must not open anything. */
function guard(scope: Scope, mapped: Mapped, bean: Bean | undefined, isEverywhere: boolean): Code {
  const { report, placeholders } = scope.translation;
  const { interceptor, entry } = mapped;
  const { place } = interceptor;
  const origin = bean?.className || (interceptor.kind === 'ref' ? interceptor.name : 'unknown');
  const note = report.guard(
    place,
    `The interceptor ${origin} is not translated. Its placeholder refuses its requests with 501.`,
  );
  const name = placeholders.declare('Interceptor', origin, note);
  const notes = [...note, ...(bean ? scope.beans.leftovers(bean) : [])];
  if (entry.profiles.length > 0) {
    notes.push(
      ...report.guard(
        place,
        `The interceptor ${origin} was only for the profile ${entry.profiles.join(' and ')}, but its placeholder always applies.`,
      ),
    );
  }
  const hasPatterns = mapped.includes.length + mapped.excludes.length > 0;
  const links =
    isEverywhere && hasPatterns
      ? report.guard(
          place,
          `The placeholder for ${origin} takes every path, since the context changes how paths are matched.`,
        )
      : pathLinks(scope, mapped, place);
  return chain('registry', [...notes, `.addInterceptor(new ${name}())`, ...links]);
}

/**
 * True if one of them became a placeholder.
 * @param urls the paths of each handler mapping that lists them
 */
export function translateInterceptors(
  scope: Scope,
  urls: ReadonlyMap<XmlElement, string[]>,
  keepsLocale: boolean,
): boolean {
  const { translation, beans, config } = scope;
  const isEverywhere = beans.entries.some(({ element }) => changesPathMatching(element));
  const position = ({ entry }: Mapped) => beans.entries.findIndex(({ element }) => element === entry.element);
  const shared = [...fromNamespace(scope), ...fromMappedInterceptors(scope)].sort((a, b) => position(a) - position(b));
  let hasGuard = false;
  for (const mapped of [...shared, ...fromHandlerMappings(scope, urls)]) {
    const bean = beans.beanOf(mapped.interceptor);
    if (bean?.springName === 'LocaleChangeInterceptor') {
      config.add('addInterceptors', localeChange(scope, mapped, bean, keepsLocale));
    } else if (bean && isHarmless(bean)) {
      const text = `The interceptor ${bean.className} is left out. It refuses no request.`;
      config.add('addInterceptors', translation.report.todo(bean.element.skip(), text));
    } else {
      config.add('addInterceptors', guard(scope, mapped, bean, isEverywhere));
      hasGuard = true;
    }
  }
  return hasGuard;
}
