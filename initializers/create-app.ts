import type { Handler, Hono } from 'hono';
import { platform } from '#platform';
import { warnOfRootControllers, warnOfUnguardedRoutes } from '../lib/config/startup-checks.js';
import { Application, type StartOptions, type WebApplication } from '../lib/container/application.js';
import { APPLICATION } from '../lib/container/application-mark.js';
import { directFetchFor } from '../lib/container/direct-fetch.js';
import { honoAppEndingIn } from '../lib/container/hono-app.js';
import { Environment, type Variables } from '../lib/context/environment.js';
import type { Logger } from '../lib/context/logger.js';
import { adaptLogger } from '../lib/context/logger.js';
import type { Token } from '../lib/context/token.js';
import type { ApplicationSettings } from '../lib/exchange/host.js';
import { DEFAULT_LIMITS, type Limits, withLimits } from '../lib/http/limits.js';
import { encodeUrl } from '../lib/http/path/urls.js';
import type { MessageSource } from '../lib/messages/message-source.js';
import { type EmbeddedResources, embeddedResources } from '../lib/resource/embedded.js';
import type { ValidationLanguage } from '../lib/schema/texts.js';
import { StandardServletContext } from '../lib/servlet/standard-servlet-context.js';
import { warningOnce } from '../lib/support/development.js';
import { invalidConfiguration } from '../lib/support/startup-error.js';
import { findInitializers, type InitializerSource } from './find-initializers.js';

/** The options of `createApp`. */
export interface AppOptions {
  /** The prefix of all the application's paths, such as `/shop`. Other paths fall through to a parent app. */
  readonly contextPath?: string | undefined;
  /** The folder that holds `views/`, `public/` and `messages/`. The working directory by default. */
  readonly root?: string | URL | undefined;
  /** What `webmvc embed` wrote. It takes the place of `root`. */
  readonly resources?: EmbeddedResources | undefined;
  /** Settings for `Environment`, which outrank the bindings and `process.env`. */
  readonly env?: Readonly<Record<string, unknown>> | object | undefined;
  /** `console` by default. */
  readonly logger?: Logger | undefined;
  /** From `hono-webmvc/languages`, or your own: validation messages follow the request's locale into these. */
  readonly languages?: readonly ValidationLanguage[] | undefined;
  readonly limits?: Partial<Limits> | undefined;
  /** Beans to use in place of the declared ones, as pairs of token and bean or as a Map. */
  readonly overrides?: Iterable<readonly [Token, unknown]> | undefined;
  /** Shows browsers the stack of a 5xx. On by default if `NODE_ENV` is `development`, and never in `production`. */
  readonly errorDetails?: boolean | undefined;
}

const OPTIONS = [
  'contextPath',
  'root',
  'resources',
  'env',
  'logger',
  'limits',
  'overrides',
  'errorDetails',
  'languages',
];

function toContextPath(given = ''): string {
  const path = given.replace(/\/+$/, '');
  if (/^(?:\/(?!\.\.?(?:\/|$))[^/?#;*\\]+)*$/.test(path)) return encodeUrl(path);
  throw invalidConfiguration(`The contextPath "${given}" is not a plain path. Write it like /shop.`);
}

function settingsFor(
  options: AppOptions,
  contextPath: string,
  logger: Logger,
  bindings: Variables,
): ApplicationSettings {
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown) throw invalidConfiguration(`createApp has no option "${unknown}". Use ${OPTIONS.join(', ')}.`);
  const environment = new Environment([(options.env ?? {}) as Variables, bindings, platform.variables()]);
  const mode = environment.get('NODE_ENV');
  const showsErrorDetails = mode !== 'production' && (options.errorDetails ?? mode === 'development');
  const Messages = options.resources?.messageSource ?? platform.messageSource;
  return {
    contextPath,
    environment,
    logger,
    platform,
    limits: withLimits(DEFAULT_LIMITS, options.limits),
    overrides: new Map(options.overrides),
    resources: options.resources
      ? embeddedResources(options.resources)
      : platform.openRoot(options.root, mode !== 'production'),
    extras: platform.extras ?? options.resources?.extras ?? {},
    defaultMessages: Messages ? (new Messages() as MessageSource) : { getMessage: () => undefined },
    languages: [...(options.languages ?? []), ...(options.resources?.languages ?? [])],
    showsErrorDetails,
    warnOnce: showsErrorDetails || mode === 'development' ? warningOnce((line) => logger.warn(line)) : undefined,
  };
}

/**
 * Makes a Hono app from initializers. It does no I/O: beans are made by `start()`, or else by the first request.
 * @example
 * export default createApp(AppInitializer)
 */
export function createApp(initializers: InitializerSource, options: AppOptions = {}): WebApplication {
  const contextPath = toContextPath(options.contextPath);
  const logger = options.logger ? adaptLogger(options.logger) : console;
  const application = new Application({
    contextPath,
    logger,
    async configure(bindings) {
      const servletContext = new StandardServletContext(settingsFor(options, contextPath, logger, bindings));
      for (const initializer of findInitializers(initializers, servletContext.environment))
        await initializer.onStartup(servletContext);
      return servletContext;
    },
    afterStart(servletContext) {
      warnOfRootControllers(servletContext);
      warnOfUnguardedRoutes(servletContext, app.routes);
    },
  });
  const handler: Handler = (c, next) => application.handle(c, next) as Response;
  // The handler is marked as well, since it is all that a parent app keeps of this one.
  const app: Hono = honoAppEndingIn(Object.assign(handler, { [APPLICATION]: application }));
  return Object.assign(app, {
    [APPLICATION]: application,
    fetch: directFetchFor(app, application),
    start: async (given?: StartOptions) => void (await application.start(given?.bindings)),
    getBean: <T>(token: Token<T>) => application.getBean(token),
    close: () => application.close(),
    websocket: platform.bunSockets as WebApplication['websocket'],
  });
}
