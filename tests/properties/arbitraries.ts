import fc from 'fast-check';

/** Checks a property with a fixed seed, so that a failure can be repeated. */
export function forAll(arbitraries, check, numRuns = 300) {
  return fc.assert(fc.asyncProperty(...arbitraries, check), { seed: 1, numRuns });
}

/** Text made of these pieces, which meets a parser's corners far more often than random characters do. */
export function soupOf(...pieces: string[]) {
  return fc.string({ unit: fc.constantFrom(...pieces), maxLength: 14, size: 'max' });
}

/** Any well-formed Unicode text. */
export const anyText = fc.oneof(fc.string({ unit: 'binary' }), soupOf('%', '+', '&', '=', ' ', '41', ',', '\r\n', 'é'));

/** The members of the prototypes that a careless binder could reach. */
export function sharedMembers() {
  const shared = [Object, Object.prototype, Array.prototype, Function.prototype, Object.prototype.toString];
  return shared.map((holder) => Reflect.ownKeys(holder).map(String).join());
}

/** Whether every object in the value is still a plain object or array. */
export function isPlainThroughout(value) {
  if (typeof value !== 'object' || value === null || value instanceof Date) return typeof value !== 'function';
  const prototype = Array.isArray(value) ? Array.prototype : Object.prototype;
  return Object.getPrototypeOf(value) === prototype && Object.values(value).every(isPlainThroughout);
}
