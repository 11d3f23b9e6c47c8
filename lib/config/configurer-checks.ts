import type { RegisteredBean } from '../context/bean-registry.js';
import { hasStereotype, Repository, Service } from '../context/decorators.js';
import type { Logger } from '../context/logger.js';
import { Controller } from '../controller/decorators.js';
import { StartupError } from '../support/startup-error.js';

/** A method of one of these may share its name with a hook by chance. */
const OTHER_ROLES = [Service, Controller, Repository];

/** The hooks of Spring's WebMvcConfigurer that we lack, and what to write in their place. */
const SPRING_HOOKS: Readonly<Record<string, string>> = {
  addArgumentResolvers: 'Make the argument with argument(), or with .map() on another',
  addErrorResponseInterceptors: 'Return a ProblemDetail from an @ExceptionHandler',
  configureApiVersioning: 'Give the mappings a headers condition, or a prefix in configurePathMatch()',
  configureAsyncSupport: "Handlers may simply be async; for a time limit, add Hono's timeout() as a filter",
  extendHandlerExceptionResolvers: 'Rename it to configureHandlerExceptionResolvers',
  extendMessageConverters: 'Rename it to configureMessageConverters',
  getMessageCodesResolver: 'Use the message codes that the manual lists for validation',
  getValidator: 'Put the rules in the zod schema',
};

export function warnOfSpringHooks(configurer: object, label: string, logger: Logger): void {
  for (const [hook, fix] of Object.entries(SPRING_HOOKS))
    if (hook in configurer) logger.warn(`${label} has ${hook}(), a hook of Spring's that nothing here calls. ${fix}.`);
}

/** For a bean without `@EnableWebMvc()`. */
export function checkNoHooks(definition: RegisteredBean, hooks: readonly string[]): void {
  const { token, label, factory, registry } = definition;
  if (factory || typeof token !== 'function') return;
  const holder = registry.singletons.instances.get(definition) ?? token.prototype;
  const found = hooks.filter((name) => name in Object(holder) && typeof holder[name] === 'function');
  if (found.length === 0 || OTHER_ROLES.some((role) => hasStereotype(token, role))) return;
  const message = `${label} has ${found[0]}(), which nothing would call. Add @EnableWebMvc() to the class.`;
  // An app that had a method of this name before it became a hook must still start.
  if (found.join() === 'addReturnValueHandlers') registry.host.logger.warn(message);
  else throw new StartupError('MVC_MISSING_ENABLE_WEB_MVC', message);
}
