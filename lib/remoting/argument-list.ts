import {
  $ZodCheck,
  $ZodNullable,
  $ZodTuple,
  type $ZodType,
  type ParsePayload,
  parseAsync,
  safeParse,
} from 'zod/v4/core';

function isOptional(schema: $ZodType): boolean {
  return schema._zod.optin !== undefined;
}

function takesNull(schema: $ZodType): boolean {
  try {
    return safeParse(schema, null).success;
  } catch {
    // An async rule was reached, so the type has let it through.
    return true;
  }
}

/** zod calls such a list too short. This names the positions that are missing instead. */
function missingArgumentsCheck(schemas: readonly $ZodType[]): $ZodCheck {
  const check = new $ZodCheck({ check: 'missing_arguments', when: () => true });
  check._zod.check = (payload: ParsePayload) => {
    const [issue] = payload.issues;
    if (issue?.code !== 'too_small' || issue.path?.length) return;
    const { length } = issue.input as unknown[];
    payload.issues.shift();
    for (const [position, schema] of schemas.entries()) {
      if (position >= length && !isOptional(schema))
        payload.issues.push({ code: 'invalid_type', expected: 'nonoptional', input: undefined, path: [position] });
    }
  };
  return check;
}

/** The arguments of one method, as a JSON list. Such a list has only null for an optional one that is skipped. */
export class ArgumentList {
  readonly schema: $ZodType<unknown[]>;
  readonly #schemas: readonly $ZodType[];
  readonly #nullMeansAbsent: readonly boolean[];

  constructor(schemas: readonly $ZodType[]) {
    this.#schemas = schemas;
    this.#nullMeansAbsent = schemas.map((schema) => isOptional(schema) && !takesNull(schema));
    const items = schemas.map((innerType, position) =>
      this.#nullMeansAbsent[position] ? new $ZodNullable({ type: 'nullable', innerType }) : innerType,
    );
    const checks = [missingArgumentsCheck(schemas)];
    this.schema = new $ZodTuple({ type: 'tuple', items, rest: null, checks }) as $ZodType<unknown[]>;
  }

  /** What the method gets for a list that the schema has taken. */
  async complete(parsed: readonly unknown[]): Promise<unknown[]> {
    const values = [...parsed];
    for (const [position, schema] of this.#schemas.entries()) {
      const isSkipped = values[position] === null && this.#nullMeansAbsent[position];
      if (isSkipped || position >= parsed.length) values[position] = await parseAsync(schema, undefined);
    }
    // A method with a rest parameter sees only those that were given.
    return values.slice(0, values.findLastIndex((value) => value !== undefined) + 1);
  }
}
