import { isPrivatePath } from '../../resource/resources.js';
import type { Assets } from '../assets.js';
import { block, type Code, comment, literal, paragraphs } from '../output/code.js';
import { type Place, Untranslatable } from '../report.js';
import type { Scope } from '../spring/scope.js';
import type { Translation } from '../translation.js';
import { guardPatterns } from '../web/guard-patterns.js';
import type { Servlets } from '../web/servlets.js';
import type { XmlElement } from '../xml/element.js';
import { constraintRules, isPlain, loginOf } from './constraints.js';
import type { Policy } from './rules.js';
import { springPolicy } from './spring-security.js';

export interface Security {
  /** The name of the initializer, if there is one. */
  readonly initializer?: string;
  /** Whether it stands for Spring Security's filter. */
  readonly isSprings: boolean;
  /** The constraints that it does not stand for. */
  readonly constraintsLeft: readonly XmlElement[];
}

/** Points the form that the Java application signed in with at the login here. */
function redirectLoginForms(assets: Assets, { action, fields }: NonNullable<Policy['form']>, page: string): void {
  const attribute = /\baction=(["'])(?:<%.*?%>|(?!\1).)*\1/g;
  const isLogin = (found: string) => found.includes(action.replace(/^\//, ''));
  for (const [path, text] of assets.files) {
    if (
      typeof text !== 'string' ||
      !text.match(attribute)?.some(isLogin) ||
      !fields.every((name) => text.includes(name))
    )
      continue;
    const renamed = text.replace(/\bname=(["'])(\w+)\1/g, (whole, _, name) =>
      fields.includes(name) ? `name="${name === fields[0] ? 'username' : 'password'}"` : whole,
    );
    assets.files.set(
      path,
      renamed.replace(attribute, (found) => (isLogin(found) ? `action="<%= url(${literal(page)}) %>"` : found)),
    );
  }
}

function formLogin({ assets, report }: Translation, form: NonNullable<Policy['form']>, place: Place): Code {
  const page = form.page?.replace(/\?.*/s, '');
  if (!page || !/^(?:\/[\w-][\w.-]*)*\/?$/.test(page) || isPrivatePath(page)) {
    const note = page
      ? report.guard(
          place,
          `The login page ${page} has no URL of its own, so a built-in one at /login stands in for it.`,
        )
      : [];
    return [...note, 'http.formLogin();'];
  }
  redirectLoginForms(assets, form, page);
  const text = `The form of ${page} must post "username" and "password" to that same path. A POST to /logout signs out.`;
  return [...report.guard(place, text), `http.formLogin({ loginPage: ${literal(page)} });`];
}

function write(translation: Translation, root: Scope, policy: Policy, place: Place): string {
  const { modules, report } = translation;
  const [users, initializer] = [modules.names.take('Users', ''), modules.names.take('Security', 'Initializer')];
  const note = report.guard(
    place,
    `${place.file.endsWith('web.xml') ? 'Each <security-constraint>' : 'Each <intercept-url>'} is a rule in security.ts. Nobody can sign in until you write ${users}.loadUserByUsername there.`,
  );
  const finder = block('loadUserByUsername(_name: string)', [
    ...comment('Give { name, roles, password }, with the hash of the password. Roles have no ROLE_ before them.'),
    'return undefined;',
  ]);
  modules.add(
    'security',
    [
      ...note,
      '@Component(UserDetailsService)',
      ...block(`export class ${users} implements UserDetailsService`, finder),
    ],
    users,
  );
  const logins = [
    ...(policy.form ? formLogin(translation, policy.form, place) : []),
    ...(policy.hasBasic ? ['http.httpBasic();'] : []),
  ];
  const configure = block('protected override configure(http: HttpSecurity): void', paragraphs(policy.rules, logins));
  modules.add(
    'security',
    block(`export class ${initializer} extends AbstractSecurityWebApplicationInitializer`, configure),
    initializer,
  );
  root.config.decorators.push(`@Import(${users})`);
  translation.hasSecurity = true;
  return initializer;
}

/**
 * The container's constraints, or else Spring Security's rules, as a security initializer.
 * @param paths those of the handlers
 */
export function translateSecurity(
  translation: Translation,
  webApp: XmlElement,
  { root, servlets, paths }: { root: Scope | undefined; servlets: Servlets; paths: readonly string[] },
): Security {
  const { report, assets } = translation;
  const constraints = webApp.all('security-constraint');
  const plain = constraints.filter(isPlain);
  const left = { isSprings: false, constraintsLeft: constraints.filter((constraint) => !plain.includes(constraint)) };
  if (!root) return left;
  if (plain[0]) {
    const rules = constraintRules(webApp, plain, (pattern) => guardPatterns([pattern], servlets, report).patterns);
    return { ...left, initializer: write(translation, root, { rules, ...loginOf(webApp) }, plain[0]) };
  }
  const chains = root.context.entries.filter(({ element }) => element.kind === 'security:http');
  const place = chains.at(-1)?.element;
  const others = servlets.all
    .flatMap(({ scope }) => scope?.context.entries ?? [])
    .filter(({ element }) => element.kind === 'security:http');
  if (
    !place ||
    root.context.unknowns.length > 0 ||
    others.some((entry) => !chains.some(({ element }) => element === entry.element))
  )
    return left;
  const prefixes = servlets.all.flatMap(({ patterns }) =>
    patterns.filter(({ kind }) => kind === 'prefix').map(({ text }) => text),
  );
  const answered = [...assets.paths, ...['', ...prefixes].flatMap((prefix) => paths.map((path) => prefix + path))];
  try {
    const importsJakarta = translation.java.classes.some(({ source }) =>
      source.imports.some((name) => name.startsWith('jakarta.servlet.')),
    );
    const isJakarta = importsJakarta || Number.parseFloat(webApp.attribute('version') ?? '') >= 5;
    return {
      ...left,
      isSprings: true,
      initializer: write(translation, root, springPolicy(chains, answered, isJakarta), place),
    };
  } catch (error) {
    if (!(error instanceof Untranslatable)) throw error;
    root.config.notes.push(
      ...report.guard(place.skip(), `Spring Security's rules are not translated: ${error.message}.`),
    );
    return left;
  }
}
