import { initializersIn } from '../configuration/initializers.js';
import { type Code, comment, literals } from '../output/code.js';
import type { Scope } from '../spring/scope.js';
import type { Translation, Unknown } from '../translation.js';
import type { XmlElement } from '../xml/element.js';
import { textsOf } from './descriptor.js';
import type { Filters } from './filters.js';
import { guardPatterns, urlLink } from './guard-patterns.js';
import type { Servlets } from './servlets.js';

/** The ways in which Java code gets a filter or a constraint in without web.xml. */
const ANNOTATED = /@(?:WebFilter|ServletSecurity)\b/;
const PROGRAMMATIC =
  /\bAbstractSecurityWebApplicationInitializer\b|\bgetServletFilters\b|\bFilterRegistration\b|[cC]ontext(?:\(\))?\s*\.addFilter\b/;

/** The code that tells a request of the collection by its method. Undefined for every method. */
function methodTest(collection: XmlElement): string | undefined {
  const [listed = [], omitted = []] = ['http-method', 'http-method-omission'].map((tag) => textsOf(collection, tag));
  if ([...listed, ...omitted].some((method) => !/^[\w-]+$/.test(method))) return undefined;
  // HEAD runs the handler of GET, so it is guarded if either is.
  if (listed.length > 0) {
    const methods = listed.map((method) => method.toUpperCase());
    return `[${literals([...new Set([...methods, ...(methods.includes('GET') ? ['HEAD'] : [])])])}].includes(request.method)`;
  }
  const open = omitted.filter((method) => method !== 'HEAD' || omitted.includes('GET'));
  return open.length > 0 ? `![${literals(open)}].includes(request.method)` : undefined;
}

function demandOf(constraint: XmlElement): string {
  const authority = constraint.first('auth-constraint');
  const roles = authority ? textsOf(authority, 'role-name') : [];
  const transport = constraint.first('user-data-constraint')?.textOf('transport-guarantee') ?? 'NONE';
  const who = roles.length > 0 ? `the role ${roles.join(' or ')}` : authority ? 'nobody' : 'everybody';
  return `admitted ${who}${transport === 'NONE' ? '' : ', over HTTPS'}`;
}

/** Placeholders for the constraints that no rule stands for. They come before every filter, as in a container. */
export function translateConstraints(
  translation: Translation,
  webApp: XmlElement,
  constraints: readonly XmlElement[],
  { servlets, filters }: { servlets: Servlets; filters: Filters },
): Code {
  const { report, placeholders } = translation;
  const deniesOthers = webApp.all('deny-uncovered-http-methods').length > 0;
  return constraints.flatMap((constraint) => {
    const demand = demandOf(constraint);
    const collections = constraint.all('web-resource-collection');
    return (collections.length > 0 ? collections : [constraint]).flatMap((collection) => {
      const title = collection.textOf('web-resource-name') ?? '';
      const { patterns, notes } = guardPatterns(collection.all('url-pattern'), servlets, report);
      const paths = patterns.length > 0 ? patterns : ['/*'];
      const test = methodTest(collection);
      const share = test && !deniesOthers ? 'the methods that it covers' : 'its requests';
      const note = report.guard(
        constraint,
        `The <security-constraint> for ${paths.join(', ')}, which ${demand}, is not translated. Its placeholder refuses ${share} with 501.`,
      );
      const name = placeholders.declareConstraint(`${title} constraint`, note, deniesOthers ? undefined : test);
      return filters.register(`constraint ${title}`.trim(), `new ${name}()`, [...note, ...notes, ...urlLink(paths)]);
    });
  });
}

function refuse(
  { report, placeholders }: Translation,
  filters: Filters,
  unknowns: readonly Unknown[],
  subject: string,
  link: string,
): Code {
  if (unknowns.length === 0) return [];
  const notes = unknowns.map(({ place, reason }) =>
    report.guard(place, `${reason} It may hold a guard, so ${subject} refuses every request with 501.`),
  );
  const distinct = [...new Map(notes.map((note) => [note.join(), note])).values()].flat();
  const name = placeholders.declare(
    'Filter',
    'UnreadConfiguration',
    comment('Stands for configuration that could not be read. See its uses in app.ts.'),
  );
  return filters.register('unread configuration', `new ${name}()`, [...distinct, link]);
}

function mayHideGuard({ tag }: XmlElement): boolean {
  return ['filter-mapping', 'security-constraint', 'web-resource-collection', 'include'].includes(tag.name);
}

function inDescriptor(webApp: XmlElement): Unknown[] {
  const guards = webApp.children.filter(mayHideGuard);
  const parts = [
    ...webApp.unread().filter(({ element }) => element.holds(mayHideGuard)),
    ...guards.flatMap((guard) => guard.unread()),
  ];
  return parts
    .filter(({ attribute }) => !attribute)
    .map(({ element }) => ({ place: element, reason: `${element.label} was not understood.` }));
}

function inJava({ java }: Translation, webApp: XmlElement): Unknown[] {
  const read = initializersIn({ java }).flatMap((type) => java.lineage(type).map(({ file }) => file));
  const isComplete = webApp.attribute('metadata-complete') === 'true';
  const matches = [
    ...(isComplete ? [] : java.find(ANNOTATED)),
    ...java.find(PROGRAMMATIC).filter(({ file }) => !read.includes(file)),
  ];
  return matches.map((match) => ({ place: match, reason: `The class ${match.className} uses ${match.text}.` }));
}

/** Spring Security's filter is in web.xml, or else an initializer that we may not see adds it. */
function inSpringSecurity(scopes: readonly Scope[]): Unknown[] {
  const elements = scopes.flatMap(({ context }) => context.entries.map(({ element }) => element));
  return elements
    .filter(({ kind }) => kind === 'security:http')
    .map((place) => ({
      place,
      reason: 'Spring Security is set up here, but web.xml does not say where its filter applies.',
    }));
}

/** Closes the whole application, or a dispatcher, where something that could not be read may have guarded it. */
export function refuseUnknown(
  translation: Translation,
  webApp: XmlElement,
  {
    servlets,
    filters,
    root,
    unknowns,
  }: { servlets: Servlets; filters: Filters; root: Scope | undefined; unknowns: readonly Unknown[] },
): Code {
  const dispatchers = servlets.all.flatMap(({ name, scope }) => (scope ? [{ name, scope }] : []));
  const scopes = [...(root ? [root] : []), ...dispatchers.map(({ scope }) => scope)];
  const everywhere = [
    ...unknowns,
    ...servlets.unknowns,
    ...inDescriptor(webApp),
    ...inJava(translation, webApp),
    ...(filters.hasDelegate || filters.replacesSpringSecurity ? [] : inSpringSecurity(scopes)),
  ];
  const inRoot = root?.context.unknowns ?? [];
  const byName = (names: string[]) => `.addMappingForServletNames(${literals(names)})`;
  return [
    ...refuse(translation, filters, everywhere, 'the application', ".addMappingForUrlPatterns('/*')"),
    ...(dispatchers.length > 0
      ? refuse(translation, filters, inRoot, 'each dispatcher', byName(dispatchers.map(({ name }) => name)))
      : inRoot.flatMap(({ place, reason }) => translation.report.todo(place, reason))),
    ...dispatchers.flatMap(({ name, scope }) =>
      refuse(translation, filters, scope.context.unknowns, `the dispatcher "${name}"`, byName([name])),
    ),
  ];
}

/** A container never lets a client ask for what is below these folders. */
export function hidePrivateFolders(filters: Filters): Code {
  return filters.register('private folders', 'privateFolders', urlLink(['/WEB-INF/*', '/META-INF/*']));
}

export const PRIVATE_FOLDERS_FILTER: Code = [
  '/** Only a forward or an error page reaches the pages below WEB-INF. */',
  'const privateFolders: Filter = {',
  '  doFilter: (request, response, chain) =>',
  "    request.dispatcherType === 'REQUEST' ? response.sendError(404) : chain.doFilter(),",
  '};',
];
