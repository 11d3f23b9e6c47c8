// Bean Validation's constraints, as checks of zod.
import type { Annotation } from '../java/classes.js';
import type { Constant } from '../java/constants.js';
import { literal } from '../output/code.js';
import { accepted, Untranslatable } from '../report.js';

interface Use {
  /** The kind of the value that is checked. */
  readonly kind: string;
  /** `, 'message'`, or nothing. */
  readonly message: string;
  get(element: string): Constant | undefined;
}

interface Constraint {
  readonly kinds: RegExp;
  /** Calls on the schema. */
  checks(use: Use): string;
  readonly refusesNull?: true;
  refusesEmpty?(use: Use): boolean;
}

const SIZED = /^(?:String|List)$/;
const NUMERIC = /^(?:int|double)$/;

function numberIn(use: Use, element: string): number {
  const value = Number(use.get(element));
  if (Number.isFinite(value)) return value;
  throw new Untranslatable(`its ${element} is not a number`);
}

function bounds(use: Use): string {
  const given = ['min', 'max'].filter((element) => use.get(element) !== undefined);
  return given.map((element) => `.${element}(${numberIn(use, element)}${use.message})`).join('');
}

function limit(inclusive: string, exclusive: string): Constraint {
  const checks = (use: Use) =>
    `.${use.get('inclusive') === false ? exclusive : inclusive}(${numberIn(use, 'value')}${use.message})`;
  return { kinds: NUMERIC, checks };
}

function sign(method: string): Constraint {
  return { kinds: NUMERIC, checks: ({ message }) => `.${method}(${message.slice(2)})` };
}

function refinement(kinds: RegExp, test: string, fallback: string): Constraint {
  return { kinds, checks: ({ message }) => `.refine((value) => ${test}${message || `, ${literal(fallback)}`})` };
}

/** Java matches the whole text. What its syntax has and JavaScript's lacks, or reads otherwise, is refused. */
function patternOf(use: Use): RegExp {
  const source = String(use.get('regexp'));
  if (/\\[pPQEAZzGhHRVvXeacx]|&&|\(\?[^:=!<]|[*+?}]\+|\[[^\]\\]*\[/.test(source) || use.get('flags') !== undefined)
    throw new Untranslatable('its pattern may match otherwise than in Java');
  return accepted(() => new RegExp(`^(?:${source})$`));
}

const size: Constraint = { kinds: SIZED, checks: bounds, refusesEmpty: (use) => Number(use.get('min')) > 0 };

const CONSTRAINTS: Readonly<Record<string, Constraint>> = {
  NotNull: { kinds: /./, checks: () => '', refusesNull: true },
  NotEmpty: { kinds: SIZED, checks: ({ message }) => `.min(1${message})`, refusesNull: true },
  NotBlank: { ...refinement(/^String$/, 'value.trim().length > 0', 'must not be blank'), refusesNull: true },
  Size: size,
  Length: size,
  Range: {
    kinds: NUMERIC,
    checks: (use) => bounds({ ...use, get: (name) => use.get(name) ?? (name === 'min' ? 0 : undefined) }),
  },
  Min: limit('min', 'gt'),
  Max: limit('max', 'lt'),
  DecimalMin: limit('min', 'gt'),
  DecimalMax: limit('max', 'lt'),
  Positive: sign('positive'),
  PositiveOrZero: sign('nonnegative'),
  Negative: sign('negative'),
  NegativeOrZero: sign('nonpositive'),
  AssertTrue: refinement(/^boolean$/, 'value', 'must be true'),
  AssertFalse: refinement(/^boolean$/, '!value', 'must be false'),
  Past: refinement(/^Date$/, 'value < new Date()', 'must be in the past'),
  PastOrPresent: refinement(/^Date$/, 'value <= new Date()', 'must not be in the future'),
  Future: refinement(/^Date$/, 'value > new Date()', 'must be in the future'),
  Email: {
    kinds: /^String$/,
    checks(use) {
      if (use.get('regexp') !== undefined) throw new Untranslatable('it has a pattern of its own');
      return `.check(z.email({ pattern: z.regexes.html5Email${use.message.replace(', ', ', error: ')} }))`;
    },
  },
  Pattern: {
    kinds: /^String$/,
    checks: (use) => `.regex(new RegExp(${literal(patternOf(use).source)})${use.message})`,
    refusesEmpty: (use) => !patternOf(use).test(''),
  },
};

export const CONSTRAINT_NAMES = Object.keys(CONSTRAINTS);

export interface Checks {
  readonly calls: string;
  readonly refusesNull: boolean;
  /** Whether it refuses the empty text, which a form sends for a field that was left blank. */
  readonly refusesEmpty: boolean;
}

export function checksOf(annotation: Annotation, use: Use): Checks {
  const constraint = CONSTRAINTS[annotation.name];
  if (annotation.values.has('groups')) throw new Untranslatable('it belongs to a group');
  if (!constraint?.kinds.test(use.kind)) throw new Untranslatable('it has no counterpart for this type');
  const refusesEmpty = use.kind === 'String' && (constraint.refusesEmpty?.(use) ?? false);
  return { calls: constraint.checks(use), refusesNull: constraint.refusesNull ?? false, refusesEmpty };
}
