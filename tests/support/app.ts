import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  Configuration,
  createApp,
  EnableWebMvc,
  type WebMvcConfigurer,
} from 'hono-webmvc';
import { serve } from 'hono-webmvc/node';
import { takingBothWays } from './ways-in.js';

/** A logger that keeps what it is told. */
export function recordingLogger() {
  const log = { infos: [], warnings: [], errors: [] };
  return Object.assign(log, {
    info: (message) => log.infos.push(message),
    warn: (message) => log.warnings.push(message),
    error: (error, message) => log.errors.push({ error, message }),
  });
}

/** A configuration class with these hooks. */
export function configurer(hooks: WebMvcConfigurer) {
  @Configuration()
  @EnableWebMvc()
  class Hooks {}
  Object.assign(Hooks.prototype, hooks);
  return Hooks;
}

interface Parts {
  /** The classes of the dispatcher's context. */
  web?;
  /** The classes of the root context. */
  rootConfig?;
  hooks?: WebMvcConfigurer;
  filters?;
  mappings?;
  /** Called with the ServletContext, after the dispatcher is registered. */
  onStartup?;
  /** Anything else is an option of createApp. */
  [option: string]: unknown;
}

/** An app with one dispatcher, not yet started. What it logs is in `app.log`. */
export function appOf({
  web = [],
  rootConfig = null,
  hooks,
  filters = [],
  mappings = ['/'],
  onStartup,
  ...options
}: Parts = {}) {
  class TestInitializer extends AbstractAnnotationConfigDispatcherServletInitializer {
    override onStartup(servletContext) {
      super.onStartup(servletContext);
      return onStartup?.(servletContext);
    }
    getRootConfig = () => rootConfig;
    getServletConfig = () => (hooks ? [...web, configurer(hooks)] : web);
    getServletMappings = () => mappings;
    getServletFilters = () => filters;
  }
  const log = recordingLogger();
  return takingBothWays(Object.assign(createApp(TestInitializer, { logger: log, ...options }), { log }));
}

export async function startApp(parts: Parts = {}) {
  const app = appOf(parts);
  await app.start();
  return app;
}

/** The error with which an app fails to start. */
export async function startupErrorOf(parts: Parts) {
  try {
    await appOf(parts).start();
  } catch (error) {
    return error;
  }
  throw new Error('The app started');
}

/** Serves the app on a free loopback port for as long as `use` runs. */
export async function withServer(app, use: (url: string) => Promise<unknown>, options = {}) {
  const server = await serve(app, {
    port: 0,
    hostname: '127.0.0.1',
    shutdownTimeout: 500,
    handleSignals: false,
    ...options,
  });
  try {
    await use(server.url);
  } finally {
    await server.close();
  }
}
