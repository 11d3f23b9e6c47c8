import { toError } from '../support/errors.js';
import { StartupError } from '../support/startup-error.js';
import type { BeanDefinition } from './definitions.js';
import { labelOf, type Token } from './token.js';

/** Who needs whom, from the first asker on. */
export type Chain = readonly { readonly label: string }[];

function show(chain: Chain): string {
  return chain.map(({ label }) => label).join(' → ');
}

export function missingBean(token: Token, chain: Chain, holder: string | undefined): StartupError {
  const label = labelOf(token);
  const need = chain.length > 0 ? ` (${show([...chain, { label }])})` : '';
  if (holder === undefined) {
    return new StartupError(
      'MVC_MISSING_BEAN',
      `There is no bean for ${label}${need}. List its class in the initializer's getRootConfig(), or declare it with @Bean in a class that is listed.`,
    );
  }
  return new StartupError(
    'MVC_BEAN_NOT_VISIBLE',
    `Only the child context "${holder}" has a bean for ${label}${need}. Move it to the root context: getRootConfig().`,
  );
}

export function ambiguousBean(token: Token, candidates: Chain, chain: Chain): StartupError {
  const labels = candidates.map(({ label }) => label).join(', ');
  return new StartupError(
    'MVC_AMBIGUOUS_BEAN',
    `${show(chain) || 'A lookup'} needs one ${labelOf(token)}, but there are several: ${labels}. Give one a lower @Order, or use injectAll().`,
  );
}

export function beanCycle(chain: Chain): StartupError {
  return new StartupError(
    'MVC_BEAN_CYCLE',
    `These beans need each other: ${show(chain)}. Move what they share to a bean of its own, or look one up later through ApplicationContext.`,
  );
}

export function unfinishedBean({ label }: BeanDefinition, chain: Chain): StartupError {
  return new StartupError(
    'MVC_ASYNC_BEAN',
    `${label} is async and not finished when it is needed (${show([...chain, { label }])}). List it among the arguments of the @Bean method or handler that needs it. If a field injects it, move its @Bean method to a class that is listed earlier.`,
  );
}

export function scopeMismatch({ label }: Chain[number], chain: Chain): StartupError {
  return new StartupError(
    'MVC_SCOPE_MISMATCH',
    `${label} lives for one request, but is needed beyond one (${show([...chain, { label }])}). List it among a handler's arguments, or call request.getBean().`,
  );
}

export function beanFailed(error: unknown, chain: Chain): unknown {
  if (error instanceof StartupError) return error;
  return new StartupError('MVC_BEAN_FAILED', `Making ${show(chain)} failed: ${toError(error).message}`, {
    cause: error,
  });
}
