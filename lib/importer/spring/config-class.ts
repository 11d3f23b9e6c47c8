import { appendTo } from '../../support/collections.js';
import { block, type Code, camelCase, hasStatements, literals, paragraphs } from '../output/code.js';
import type { Place, Report } from '../report.js';
import type { Entry } from './context.js';

const HOOKS = {
  addInterceptors: 'registry: InterceptorRegistry',
  addViewControllers: 'registry: ViewControllerRegistry',
  configureViewResolvers: 'registry: ViewResolverRegistry',
  addResourceHandlers: 'registry: ResourceHandlerRegistry',
  configureDefaultServletHandling: 'configurer: DefaultServletHandlerConfigurer',
  addCorsMappings: 'registry: CorsRegistry',
  configureHandlerExceptionResolvers: 'resolvers: HandlerExceptionResolverRegistry',
};

type Hook = keyof typeof HOOKS;

/** The code that tells whether the entry's profiles are active. Empty if it has none. */
function conditionOf({ profiles }: Pick<Entry, 'profiles'>): string {
  return profiles.map((names) => `this.#environment.matchesProfiles(${literals(names)})`).join(' && ');
}

function guarded(condition: string, code: Code): Code {
  return condition && hasStatements(code) ? block(`if (${condition})`, code) : code;
}

/** The code, to run only under the entry's profiles. */
export function when(entry: Pick<Entry, 'profiles'>, code: Code): Code {
  return guarded(conditionOf(entry), code);
}

/** Declarations of which, as in Spring, the last active one with a key takes the place of the others. */
export class Overrides {
  readonly #items: { key: string; place: Place; condition: string; code: Code }[] = [];

  add(key: string, entry: Pick<Entry, 'profiles'>, place: Place, code: Code): void {
    this.#items.push({ key, place, condition: conditionOf(entry), code });
  }

  has(key: string): boolean {
    return this.#items.some((item) => item.key === key && hasStatements(item.code));
  }

  /** Whether one with this key holds under any profile. */
  alwaysHas(key: string): boolean {
    return this.#items.some((item) => item.key === key && !item.condition);
  }

  code(report: Report): Code {
    return this.#items.flatMap(({ key, place, condition, code }, index) => {
      const rivals = this.#items.slice(index + 1).filter((later) => later.key === key);
      const winner = rivals.find((later) => !later.condition || later.condition === condition);
      if (winner)
        return report.todo(place, `This declaration is left out: ${report.where(winner.place)} takes its place.`);
      const terms = [condition, ...rivals.map((later) => `!(${later.condition})`)];
      return guarded(terms.filter(Boolean).join(' && '), code);
    });
  }
}

/** One `@Configuration()` class of the output. */
export class ConfigClass {
  readonly name: string;
  readonly notes: Code = [];
  readonly decorators: Code = [];
  readonly #beans: Code[] = [];
  readonly #hooks = new Map<Hook, Code[]>();

  constructor(name: string) {
    this.name = name;
  }

  add(hook: Hook, code: Code): void {
    appendTo(this.#hooks, hook, code);
  }

  /** A `@Bean` method whose body returns one of its choices, or else a new `fallback`. */
  addBean(token: string, choices: Code, fallback: string): void {
    if (!hasStatements(choices)) return;
    const returnsAlways = choices.some((line) => line.startsWith('return '));
    const body = returnsAlways ? choices : [...choices, `return new ${fallback}();`];
    this.#beans.push([`@Bean(${token})`, ...block(`${camelCase(token)}(): ${token}`, body)]);
  }

  code(isWeb: boolean): Code {
    const notes = [...this.notes];
    const hooks = Object.entries(HOOKS).flatMap(([hook, parameter]) => {
      const body = this.#hooks.get(hook as Hook)?.flat() ?? [];
      if (hasStatements(body)) return [block(`${hook}(${parameter}): void`, body)];
      notes.push(...body);
      return [];
    });
    const members = paragraphs(...hooks, ...this.#beans);
    const usesProfiles = members.some((line) => /^\s*if \(.*this\.#environment/.test(line));
    const body = paragraphs(usesProfiles ? ['readonly #environment = inject(Environment);'] : [], members);
    const head = `export class ${this.name}${hooks.length > 0 ? ' implements WebMvcConfigurer' : ''}`;
    return paragraphs(notes, [
      '@Configuration()',
      ...(isWeb ? ['@EnableWebMvc()'] : []),
      ...this.decorators,
      ...block(head, body),
    ]);
  }
}
