/** JavaScript can throw anything; handlers, resolvers and loggers always get an Error. */
export function toError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  const shown = typeof thrown === 'object' && thrown !== null ? 'an object' : String(thrown);
  return new Error(`Something other than an Error was thrown: ${shown}`, { cause: thrown });
}

/** The error, then its cause, then the cause of that. */
export function causeChain(error: Error): Error[] {
  const chain: Error[] = [];
  for (let next: unknown = error; next instanceof Error && !chain.includes(next); next = next.cause) chain.push(next);
  return chain;
}

/** The first answer that `find` gives for the error or one of its causes. */
export function findInCauses<T>(error: Error, find: (error: Error) => T | undefined): T | undefined {
  for (const candidate of causeChain(error)) {
    const found = find(candidate);
    if (found !== undefined) return found;
  }
  return undefined;
}
