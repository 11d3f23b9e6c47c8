// web.xml's constraints. A container takes those of the best pattern for a path, and so do the rules in this order.
import { PathPattern } from '../../http/path/path-pattern.js';
import { block, type Code, literal } from '../output/code.js';
import { urlPatternOf } from '../patterns.js';
import { textsOf } from '../web/descriptor.js';
import type { XmlElement } from '../xml/element.js';
import { type Demand, type Policy, type Rule, reachable, rulesCode, testOf } from './rules.js';

interface Constraint {
  /** As a path pattern, `*.extension`, or `/` for all that is left. */
  readonly pattern: string;
  readonly listed: readonly string[];
  readonly omitted: readonly string[];
  readonly demand: Demand;
}

const KNOWN_TAGS =
  'security-constraint display-name description web-resource-collection web-resource-name url-pattern http-method http-method-omission auth-constraint role-name user-data-constraint transport-guarantee'.split(
    ' ',
  );
const ALL = new PathPattern('/**');

/** Whether all of it can be said in rules. One that cannot becomes a placeholder. */
export function isPlain(constraint: XmlElement): boolean {
  const collections = constraint.children.filter(({ tag }) => tag.name === 'web-resource-collection');
  const isOdd = ({ tag: { name }, text }: XmlElement) => {
    if (name === 'url-pattern') return !urlPatternOf(text) || /[?{}%&;:]|\/\/|\*.*\*/.test(text);
    return name.startsWith('http-method') ? !/^[A-Z]+$/.test(text) : !KNOWN_TAGS.includes(name) || /[$#]\{/.test(text);
  };
  const hasPattern = ({ children }: XmlElement) => children.some(({ tag }) => tag.name === 'url-pattern');
  return collections.length > 0 && collections.every(hasPattern) && !constraint.holds(isOdd);
}

function demandOf(constraint: XmlElement, declaredRoles: readonly string[]): Demand {
  const authority = constraint.first('auth-constraint');
  const roles = (authority ? textsOf(authority, 'role-name') : []).flatMap((role) =>
    role === '*' ? declaredRoles : role,
  );
  const needsHttps = (constraint.first('user-data-constraint')?.textOf('transport-guarantee') ?? 'NONE') !== 'NONE';
  return {
    who: !authority ? 'everybody' : roles.includes('**') ? 'signed in' : roles.length > 0 ? roles : 'nobody',
    needsHttps,
  };
}

/** As the servlet specification combines them: nobody outranks everybody, and that any list of roles. */
function combined(demands: readonly Demand[], fallback: Demand['who']): Demand {
  if (demands.length === 0) return { who: fallback };
  const strongest = (['nobody', 'everybody', 'signed in'] as const).find((who) =>
    demands.some((demand) => demand.who === who),
  );
  return {
    who: strongest ?? [...new Set(demands.flatMap(({ who }) => who))],
    needsHttps: demands.every(({ needsHttps }) => needsHttps),
  };
}

/** The demand for each method that has one of its own, and then for the others. HEAD goes with GET. */
function byMethod(constraints: readonly Constraint[], fallback: Demand['who']): Omit<Rule, 'pattern'>[] {
  const named = new Set(
    constraints.flatMap(({ listed, omitted }) => [...listed, ...omitted]).filter((method) => method !== 'HEAD'),
  );
  return [...named, undefined].map((method) => {
    const covers = ({ listed, omitted }: Constraint) =>
      listed.length > 0 ? listed.includes(method ?? '') : !omitted.includes(method ?? '');
    return {
      method,
      demand: combined(
        constraints.filter(covers).map(({ demand }) => demand),
        fallback,
      ),
    };
  });
}

/** No path pattern can say `*.extension`, so those are told apart in code. */
function lastRule(patterns: readonly string[], demandsOf: (pattern: string) => Omit<Rule, 'pattern'>[]): Code {
  const answers = (pattern: string) =>
    demandsOf(pattern).map(
      ({ method, demand }) => `${method ? `if (method === ${literal(method)}) ` : ''}return ${testOf(demand)};`,
    );
  const body = [
    ...patterns.flatMap((pattern) => block(`if (path.endsWith(${literal(pattern.slice(1))}))`, answers(pattern))),
    ...answers('/'),
  ];
  const method = body.some((line) => line.includes('(method '))
    ? ["const method = request.method === 'HEAD' ? 'GET' : request.method;"]
    : [];
  const lines = block("http.authorize('/**').access((user, request) =>", [
    "const path = request.servletPath + (request.pathInfo ?? '');",
    ...method,
    ...body,
  ]);
  return [...lines.slice(0, -1), '});'];
}

/** @param spellingsOf gives the paths that are the same resource here as an exact one */
export function constraintRules(
  webApp: XmlElement,
  elements: readonly XmlElement[],
  spellingsOf: (pattern: XmlElement) => string[],
): Code {
  const declaredRoles = webApp.all('security-role').flatMap((role) => textsOf(role, 'role-name'));
  const uncovered = webApp.all('deny-uncovered-http-methods').length > 0 ? 'nobody' : 'everybody';
  const constraints = elements.flatMap((element) =>
    element.all('web-resource-collection').flatMap((collection) => {
      const [listed = [], omitted = []] = ['http-method', 'http-method-omission'].map((name) =>
        textsOf(collection, name),
      );
      const patterns = collection
        .all('url-pattern')
        .flatMap((pattern) => (pattern.text === '/' || pattern.text === '' ? pattern.text : spellingsOf(pattern)));
      return patterns.map((pattern) => ({ pattern, listed, omitted, demand: demandOf(element, declaredRoles) }));
    }),
  );
  const demandsOf = (pattern: string) => {
    const own = constraints.filter((constraint) => constraint.pattern === pattern);
    return byMethod(own, own.length > 0 ? uncovered : 'everybody');
  };
  const patterns = [...new Set(constraints.map(({ pattern }) => pattern))];
  const paths = patterns.filter((pattern) => pattern !== '/' && !pattern.startsWith('*'));
  const ordered = paths.toSorted((a, b) => Number(a.endsWith('*')) - Number(b.endsWith('*')) || b.length - a.length);
  const rules = ordered.flatMap((path) =>
    demandsOf(path).map((rule) => ({ ...rule, pattern: new PathPattern(path.replace(/\*$/, '**') || '/') })),
  );
  const extensions = patterns.filter((pattern) => pattern.startsWith('*'));
  const rest = demandsOf('/').map((rule) => ({ ...rule, pattern: ALL }));
  if (extensions.length === 0 || !reachable([...rules, ...rest]).some((rule) => rest.includes(rule as never)))
    return rulesCode([...rules, ...rest]);
  return [...rulesCode(rules), ...lastRule(extensions, demandsOf)];
}

/** `<login-config>`. With another method than these two, nobody can sign in. */
export function loginOf(webApp: XmlElement): Pick<Policy, 'hasBasic' | 'form'> {
  const [config] = webApp.children.filter(({ kind }) => kind === 'web:login-config');
  const method = config?.textOf('auth-method')?.toUpperCase();
  if (method !== 'BASIC' && method !== 'FORM') return { hasBasic: false, form: undefined };
  const page = config?.read().first('form-login-config')?.textOf('form-login-page');
  return {
    hasBasic: method === 'BASIC',
    form: method === 'FORM' ? { page, action: 'j_security_check', fields: ['j_username', 'j_password'] } : undefined,
  };
}
