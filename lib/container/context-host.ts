import type { BeanFactory } from '../context/bean-factory.js';
import type { ContextHost } from '../context/bean-registry.js';
import { Environment } from '../context/environment.js';
import { Logger } from '../context/logger.js';
import type { Token } from '../context/token.js';
import { MessageSource } from '../messages/message-source.js';
import { ServletContext, WebRequest } from '../servlet/servlet-api.js';
import type { StandardServletContext } from '../servlet/standard-servlet-context.js';

export function contextsOf({ servlets }: StandardServletContext): { name: string; beans: BeanFactory }[] {
  return [...servlets].flatMap(([name, { servlet }]) => {
    const beans = 'service' in servlet ? servlet.getWebApplicationContext?.().factory : undefined;
    return beans ? [{ name, beans }] : [];
  });
}

/** What the application gives one of its contexts. */
export function contextHostFor(
  servletContext: StandardServletContext,
  environment: Environment,
  signal: AbortSignal,
): ContextHost {
  const { logger, overrides, defaultMessages } = servletContext.settings;
  const builtIns = new Map<Token, unknown>([
    [Environment, environment],
    [Logger, logger],
    [ServletContext, servletContext],
    [MessageSource, defaultMessages],
  ]);
  const holderOf = (token: Token) =>
    contextsOf(servletContext).find(({ beans }) => beans.declares(token, servletContext.environment))?.name;
  return { environment, logger, overrides, builtIns, requestToken: WebRequest, signal, holderOf };
}
