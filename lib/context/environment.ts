import type { output } from 'zod/v4/core';
import { FieldNode } from '../schema/field-tree.js';
import type { Schema } from '../schema/inspect.js';
import { parserFor } from '../schema/parsers.js';
import { planValue } from '../schema/text-plan.js';
import { toViolations } from '../schema/violations.js';
import { isPromise } from '../support/awaitable.js';
import { StartupError } from '../support/startup-error.js';
import { holdsFor } from './profiles.js';

export type Variables = Readonly<Record<string, unknown>>;

/** Settings, from `createApp`'s `env` option, then the Workers bindings, then `process.env`. */
export class Environment {
  readonly #sources: readonly Variables[];

  constructor(sources: readonly Variables[]) {
    this.#sources = sources;
  }

  /**
   * A setting, converted and checked by the schema if one is given.
   * @example
   * env.get('PORT', z.int().default(8080))
   */
  get(name: string): string | undefined;
  get<S extends Schema>(name: string, schema: S): output<S>;
  get(name: string, schema?: Schema): unknown {
    const found = this.#sources.find((source) => Object.hasOwn(source, name) && source[name] !== undefined)?.[name];
    if (!schema) return found;
    const convert = planValue(schema, { formatters: new Map(), splitsCommas: true });
    const parsed =
      typeof found === 'string' || found === undefined || found === null
        ? convert(typeof found === 'string' ? new FieldNode('', [found]) : undefined)
        : parserFor(schema)({ value: found, issues: [] });
    if (!isPromise(parsed) && parsed.issues.length === 0) return parsed.value;
    // The value stays out of the message: it may be a secret.
    const reason = isPromise(parsed) ? 'Its schema is async' : toViolations(parsed.issues)[0]?.message;
    throw new StartupError(
      'MVC_INVALID_ENVIRONMENT',
      `The setting ${name} is refused: ${reason}. Set it in the environment, as a binding, or in the env option.`,
    );
  }

  /** @internal The same settings, over defaults that serve where none of them has a name. */
  over(defaults: Variables, position = this.#sources.length): Environment {
    return new Environment([...this.#sources.slice(0, position), defaults, ...this.#sources.slice(position)]);
  }

  /** The names in `SPRING_PROFILES_ACTIVE` (else `default`), and the value of `NODE_ENV`. */
  get activeProfiles(): string[] {
    const named = this.get('SPRING_PROFILES_ACTIVE') || 'default';
    return `${named},${this.get('NODE_ENV') ?? ''}`.split(/[\s,]+/).filter(Boolean);
  }

  /** Whether one of the expressions holds. They take `!`, `&`, `|` and brackets. */
  matchesProfiles(...expressions: string[]): boolean {
    const active = this.activeProfiles;
    return expressions.map((expression) => holdsFor(expression, active)).includes(true);
  }
}
