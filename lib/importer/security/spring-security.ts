// Spring Security's <http>, if it holds no more than plain rules and the usual ways to sign in.
import { PathPattern } from '../../http/path/path-pattern.js';
import { pathPatternOf } from '../patterns.js';
import { Untranslatable } from '../report.js';
import type { Entry } from '../spring/context.js';
import { resolved, splitList } from '../values.js';
import type { XmlElement } from '../xml/element.js';
import { type Demand, type Policy, type Rule, reachable, rulesCode } from './rules.js';

const WORDS: Readonly<Record<string, Demand['who']>> = {
  permitAll: 'everybody',
  IS_AUTHENTICATED_ANONYMOUSLY: 'everybody',
  denyAll: 'nobody',
  isAuthenticated: 'signed in',
  authenticated: 'signed in',
  isFullyAuthenticated: 'signed in',
  fullyAuthenticated: 'signed in',
  IS_AUTHENTICATED_FULLY: 'signed in',
  IS_AUTHENTICATED_REMEMBERED: 'signed in',
  isAnonymous: 'anonymous',
  anonymous: 'anonymous',
  ROLE_ANONYMOUS: 'anonymous',
};

/** What may be in `<http>`. Those that are not read below are reported, and admit nobody that the rules refuse. */
const CHILDREN =
  /^security:(?:intercept-url|form-login|http-basic|logout|csrf|access-denied-handler|remember-me|session-management|headers|cors)$/;
const ATTRIBUTES =
  /^(?:auto-config|use-expressions|pattern|security|create-session|disable-url-rewriting|access-denied-page|realm|authentication-manager-ref|entry-point-ref|name|id)$/;

function whoIn(access: string): Demand['who'] {
  const word = access.replace(/\(\s*\)$/, '');
  if (Object.hasOwn(WORDS, word)) return WORDS[word] ?? 'nobody';
  const isList = /^ROLE_[\w-]+(?:\s*,\s*ROLE_[\w-]+)*$/.test(access);
  const calls = access
    .split(/\s+or\s+|\s*\|\|\s*/i)
    .map((call) => /^has(?:Any)?(?:Role|Authority)\(((?:\s*'[\w:. ,-]+'\s*,?)+)\)$/.exec(call)?.[1]);
  const roles = isList ? splitList(access) : calls.flatMap((list) => splitList(list?.replaceAll("'", '')));
  if ((!isList && calls.includes(undefined)) || roles.some((role) => /^(?:ROLE_)?ANONYMOUS$/.test(role)))
    throw new Untranslatable(`access="${access}" is more than a plain rule`);
  return roles.map((role) => role.replace(/^ROLE_/, ''));
}

function patternOf(element: XmlElement): PathPattern {
  const ant = resolved(element.attribute('pattern') ?? '/**');
  if (ant === '**') return new PathPattern('/**');
  if (!ant.startsWith('/') || /[{?]/.test(ant)) throw new Untranslatable(`the pattern ${ant} may match otherwise here`);
  return pathPatternOf(ant);
}

function ruleOf(element: XmlElement): Rule {
  const other = element.attributes.find(
    ({ name }) => !['pattern', 'access', 'method', 'requires-channel', 'filters'].includes(name),
  );
  if (other) throw new Untranslatable(`a rule has ${other.name}`);
  const needsHttps = resolved(element.attribute('requires-channel') ?? '') === 'https';
  const access = element.attribute('filters') === 'none' ? 'permitAll' : element.attribute('access');
  if (!access) throw new Untranslatable('a rule has no access');
  const method = element.attribute('method')?.toUpperCase();
  if (method === 'HEAD') throw new Untranslatable('a rule is for HEAD alone');
  return { pattern: patternOf(element), method, demand: { who: whoIn(access), needsHttps } };
}

/** A rule that repeats a pattern takes the place of the earlier one, as it does in Spring Security. */
function rulesOf(http: XmlElement): Rule[] {
  const written = http.all('intercept-url').map(ruleOf);
  const rules = [...new Map(written.map((rule) => [`${rule.method} ${rule.pattern.source}`, rule])).values()];
  // Version 3.0 asked the rules for a method first, wherever they stood.
  const hidden = rules.find(
    (rule) => rule.method && rule.demand.who !== 'everybody' && !reachable(rules).includes(rule),
  );
  if (hidden)
    throw new Untranslatable(
      `whether the rule for ${hidden.method} ${hidden.pattern.source} applied depends on its version`,
    );
  return rules;
}

/** Up to version 4, Spring Security ignored the case of letters, which a rule here never does. */
function refuseOtherCase(rules: readonly Rule[], paths: readonly string[]): void {
  for (const { pattern, demand } of rules) {
    const start = pattern.source.replace(/\/?\*.*/s, '');
    const other = paths.find((path) => path.toLowerCase().startsWith(start.toLowerCase()) && !path.startsWith(start));
    if (other && demand.who !== 'everybody')
      throw new Untranslatable(`${pattern.source} may have covered ${other} too`);
  }
}

/**
 * @param paths those that the application answers
 * @param deniesRest whether a request that no rule matches is refused, as it is from Spring Security 6 on
 */
export function springPolicy(entries: readonly Entry[], paths: readonly string[], deniesRest: boolean): Policy {
  const chains = entries.map(({ element }) => element);
  const main = chains.at(-1);
  const unguarded = chains.slice(0, -1);
  if (
    !main ||
    unguarded.some((chain) => chain.attribute('security') !== 'none') ||
    (main.attribute('pattern') ?? '/**') !== '/**'
  )
    throw new Untranslatable('it has several chains of filters');
  if (main.file.endsWith('.java')) throw new Untranslatable('they are written in Java');
  if (entries.some(({ profiles }) => profiles.length > 0)) throw new Untranslatable('it depends on a profile');
  const other =
    main.children.find(({ kind }) => !CHILDREN.test(kind))?.label ??
    chains.flatMap(({ attributes }) => attributes).find(({ name }) => !ATTRIBUTES.test(name))?.name;
  if (other) throw new Untranslatable(`it has ${other}`);
  const rules: Rule[] = [
    ...unguarded.map((chain) => ({ pattern: patternOf(chain), demand: { who: 'everybody' } as const })),
    ...rulesOf(main),
    { pattern: new PathPattern('/**'), demand: { who: deniesRest ? 'nobody' : 'everybody' } },
  ];
  refuseOtherCase(rules, paths);
  for (const chain of chains) chain.read().attribute('use-expressions');
  main.first('csrf');
  const [isAutomatic, login] = [main.attribute('auto-config') === 'true', main.first('form-login')];
  const form = {
    page: login?.attribute('login-page'),
    action: login?.attribute('login-processing-url') ?? 'j_spring_security_check',
    fields: [
      login?.attribute('username-parameter') ?? 'j_username',
      login?.attribute('password-parameter') ?? 'j_password',
    ] as const,
  };
  return {
    rules: rulesCode(rules),
    hasBasic: main.first('http-basic') !== undefined || isAutomatic,
    form: login || isAutomatic ? form : undefined,
  };
}
