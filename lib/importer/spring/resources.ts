import { type Code, chain, comment, literal, literals } from '../output/code.js';
import { pathPatternOf } from '../patterns.js';
import { Untranslatable } from '../report.js';
import { required, resolved, splitList, toBoolean, toInteger } from '../values.js';
import type { XmlElement } from '../xml/element.js';
import { Overrides, when } from './config-class.js';
import type { Scope } from './scope.js';

const FLAGS = [
  'no-cache',
  'no-store',
  'must-revalidate',
  'no-transform',
  'cache-public',
  'cache-private',
  'proxy-revalidate',
];
const PERIODS = ['max-age', 's-maxage', 'stale-while-revalidate', 'stale-if-error'];

const CATCH_ALL = [
  ...comment(
    'Interceptors only meet requests that have a handler. This one has no files: it lets the placeholders refuse paths whose controllers are not ported yet. Remove it with the last of them.',
  ),
  "registry.addResourceHandler('/**').addResourceLocations('no-files');",
];

function cacheLinks({ beans }: Scope, resources: XmlElement): Code {
  const period = beans.attribute(resources, 'cache-period');
  const control = resources.first('cache-control');
  if (!control) return period && toInteger(period) >= 0 ? [`.setCachePeriod(${toInteger(period)})`] : [];
  const periods = PERIODS.flatMap((name) => {
    const seconds = beans.attribute(control, name);
    return seconds ? [`${name}=${toInteger(seconds)}`] : [];
  });
  const flags = FLAGS.filter((name) => toBoolean(beans.attribute(control, name) ?? 'false'));
  const directives = [...periods, ...flags.map((name) => name.replace(/^cache-/, ''))];
  return directives.length > 0 ? [`.setCacheControl(${literal(directives.join(', '))})`] : [];
}

function locationLinks({ translation: { report, assets }, beans }: Scope, resources: XmlElement): Code {
  const folders = new Set<string>();
  const notes = splitList(beans.attribute(resources, 'location')).flatMap((location) =>
    report.attempt(resources, `The location ${location}`, () => {
      const { folder, isEmpty } = assets.publishLocation(resolved(location));
      folders.add(folder);
      return isEmpty
        ? report.todo(resources, `No static files were found at ${location}. Put them in ${folder}/.`)
        : [];
    }),
  );
  return folders.size > 0 ? [...notes, `.addResourceLocations(${literals([...folders])})`] : notes;
}

/**
 * In Spring's XML, interceptors apply to the default servlet handler too. Here they apply to resource handlers alone,
 * so behind a placeholder the files are served by one of those.
 */
function interceptedDefault(mappings: readonly string[]): Code {
  const prefixes = new Set(mappings.map((mapping) => (mapping.endsWith('/*') ? mapping.slice(0, -2) : '')));
  if (prefixes.size > 1) throw new Untranslatable('under several prefixes, its files would get past the interceptors');
  const location = `.addResourceLocations(${literal(`public${[...prefixes].join('')}`)})`;
  return [
    ...comment('The default servlet handler, as a resource handler so that the interceptors apply to its files.'),
    ...chain('registry', [".addResourceHandler('/**')", location]),
  ];
}

/** True if the dispatcher serves all static files. */
export function translateResources(scope: Scope, mappings: readonly string[], hasGuard: boolean): boolean {
  const {
    translation: { report, assets },
    beans,
    config,
  } = scope;
  const handlers = new Overrides();
  const everything = pathPatternOf('/**').shape;
  const defaults = beans.elements('mvc:default-servlet-handler');
  for (const entry of defaults) {
    assets.publishFolder('/');
    // In Java configuration, they do not.
    if (!hasGuard || entry.element.file.endsWith('.java'))
      config.add('configureDefaultServletHandling', when(entry, ['configurer.enable();']));
    else
      handlers.add(
        everything,
        entry,
        entry.element,
        report.attempt(entry.element, entry.element.label, () => interceptedDefault(mappings)),
      );
  }
  for (const entry of beans.elements('mvc:resources')) {
    const { element } = entry;
    const mapping = beans.attribute(element, 'mapping');
    const notes = report.attempt(element, `The resource mapping ${mapping}`, () => {
      const { shape, source } = pathPatternOf(required(mapping, 'mapping'));
      const locations = locationLinks(scope, element);
      if (!locations.at(-1)?.startsWith('.'))
        return [
          ...locations,
          ...report.todo(element.skip(), `The resource mapping ${mapping} has no folder to serve.`),
        ];
      const cache = report.attempt(element, `The caching of ${mapping}`, () => cacheLinks(scope, element));
      handlers.add(
        shape,
        entry,
        element,
        chain('registry', [`.addResourceHandler(${literal(source)})`, ...locations, ...cache]),
      );
      return [];
    });
    config.add('addResourceHandlers', notes);
  }
  config.add('addResourceHandlers', handlers.code(report));
  if (hasGuard && !handlers.has(everything) && !defaults.some(({ element }) => element.file.endsWith('.java'))) {
    config.add('addResourceHandlers', CATCH_ALL);
    assets.files.set('no-files/.gitkeep', '');
  }
  return defaults.length > 0 || handlers.alwaysHas(everything);
}
