import { invalidConfiguration } from '../support/startup-error.js';

const INNERMOST = /\(([^()]*)\)/;

/** Takes an expression without brackets, in which each name has become 1 or 0. `&` binds more tightly than `|`. */
function evaluateFlat(flat: string): string {
  if (!/^!*[01](?:[&|]!*[01])*$/.test(flat)) return 'malformed';
  const terms = flat.replaceAll('!!', '').replaceAll('!0', '1').replaceAll('!1', '0');
  return terms.split('|').some((all) => !all.includes('0')) ? '1' : '0';
}

/** Evaluates an expression such as `cloud & !(eu | us)`. */
export function holdsFor(expression: string, active: readonly string[]): boolean {
  const valued = expression.replace(/[^\s()&|!]+/g, (name) => (active.includes(name) ? '1' : '0'));
  let flat = valued.replace(/\s/g, '');
  while (INNERMOST.test(flat)) flat = flat.replace(INNERMOST, (_, inner: string) => evaluateFlat(inner));
  const result = evaluateFlat(flat);
  if (result === 'malformed') {
    throw invalidConfiguration(
      `The profile expression "${expression}" is malformed. Write it like cloud & !(eu | us).`,
    );
  }
  return result === '1';
}
