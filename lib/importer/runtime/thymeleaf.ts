// What Thymeleaf's attributes and expressions do otherwise than JSP's.
import { eq, escapeXml, isNull, list, number, range, text } from './values.js';

type Scope = Record<string, unknown>;

/** What `th:if` takes for true. */
export function test(value: unknown): boolean {
  if (typeof value === 'string') return !/^(?:false|off|no)$/i.test(value.trim());
  return !isNull(value) && value !== false && value !== 0;
}

/** `+` adds two numbers, and joins anything else. */
export function plus(a: unknown, b: unknown): number | string {
  if (typeof a === 'number' && typeof b === 'number') return a + b;
  return text(a ?? 'null') + text(b ?? 'null');
}

/** The variables of `outer`, with some more. */
export function scope(outer: Scope, variables: Scope): Scope {
  return Object.create(outer, Object.getOwnPropertyDescriptors(variables));
}

/** The scopes for the rounds of `th:each`. */
export function each(outer: Scope, name: string, statusName: string, source: unknown): Scope[] {
  const items = typeof source === 'object' || isNull(source) ? list(source) : [source];
  return items.map((current, index) => {
    const place = { first: index === 0, last: index === items.length - 1, even: index % 2 === 1, odd: index % 2 === 0 };
    const status = { ...place, index, count: index + 1, size: items.length, current };
    return scope(outer, { [name]: current, [statusName]: status });
  });
}

/** An attribute for a start tag, or nothing if its value is empty. */
export function attribute(name: string, value: unknown): string {
  return text(value) === '' ? '' : ` ${name}="${escapeXml(value)}"`;
}

/** The values that are not empty, with spaces between them. */
export function words(...values: unknown[]): string {
  return values.map(text).filter(Boolean).join(' ');
}

export function sequence(from: unknown, to: unknown): number[] {
  const [first, last] = [number(from), number(to)];
  return first <= last ? range(first, last) : range(last, first).reverse();
}

/** Runs `body` with some more variables. */
export function within(outer: Scope, variables: Scope, body: (inner: Scope) => void): void {
  body(scope(outer, variables));
}

/** Whether this is the first case of a `th:switch` to match. With no value, any does. */
export function matches(choice: { value: unknown; isMade?: boolean }, ...wanted: unknown[]): boolean {
  if (choice.isMade) return false;
  choice.isMade = wanted.every((value) => eq(choice.value, value));
  return choice.isMade;
}

/** The path for what `#fields` is asked about. */
export function errorPath(name: unknown): string {
  return text(name)
    .replace(/^\*\{(.*)\}$/, '$1')
    .replace(/^all$/, '*')
    .replace(/^global$/, '');
}
