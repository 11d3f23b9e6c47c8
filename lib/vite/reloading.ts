// Vite reloads by running modules again, and tells the old ones nothing. So the server's modules are given a createApp
// that notes its apps. After an edit these are closed, and every module runs again, so that none keeps a closed one.
import { randomUUID } from 'node:crypto';
import process from 'node:process';

const PACKAGE = 'hono-webmvc';
const STAND_IN = 'virtual:hono-webmvc';

/** The parts of Vite's API that are used here, so that this package's types need no Vite. */
interface HookContext {
  readonly environment: { readonly moduleGraph: { invalidateAll(): void } };
  parse(code: string): { readonly body: readonly { source?: { value: unknown; start: number; end: number } | null }[] };
}

interface DevServer {
  readonly middlewares: { use(middleware: (request: unknown, response: unknown, next: () => void) => void): void };
}

/** The list is global because modules run apart from the plug-in. In another runtime, such as workerd, there is none. */
function standInFor(listName: string): string {
  return `import { createApp as create } from '${PACKAGE}';
export * from '${PACKAGE}';
export function createApp(...args) {
  const app = create(...args);
  globalThis[Symbol.for('${listName}')]?.push(app);
  return app;
}`;
}

/** The code is the compiler's output, where an import has its lines to itself, so the source map still holds. */
function importingStandIn(code: string, context: HookContext): string {
  const sources = context.parse(code).body.flatMap(({ source }) => (source?.value === PACKAGE ? [source] : []));
  return sources.reduceRight((text, { start, end }) => `${text.slice(0, start)}'${STAND_IN}'${text.slice(end)}`, code);
}

export function closeAppsOnReload() {
  const listName = `${PACKAGE} apps ${randomUUID()}`;
  const apps: { close(): Promise<void> }[] = [];
  let closing: Promise<unknown> = Promise.resolve();

  function closeApps(): Promise<unknown> {
    closing = Promise.allSettled([closing, ...apps.splice(0).map((app) => app.close())]);
    return closing;
  }

  return {
    name: 'hono-webmvc:reloading',
    // A test closes its own apps.
    apply: (_config: unknown, { command }: { command: string }) => command === 'serve' && !process.env.VITEST,
    applyToEnvironment: ({ config }: { config: { consumer: string } }) => config.consumer === 'server',
    configureServer: {
      order: 'pre',
      handler(server: DevServer): void {
        Reflect.set(globalThis, Symbol.for(listName), apps);
        // The next app must not start while the last one still holds its database or its port.
        server.middlewares.use((_request, _response, next) => void closing.then(() => next()));
      },
    },
    resolveId: (id: string) => (id === STAND_IN ? `\0${STAND_IN}` : undefined),
    load: (id: string) => (id === `\0${STAND_IN}` ? standInFor(listName) : undefined),
    transform(this: HookContext, code: string, id: string) {
      const mayCreate = /\.[cm]?[jt]sx?(?:\?|$)/.test(id) && code.includes('createApp') && code.includes(PACKAGE);
      return mayCreate ? { code: importingStandIn(code, this), map: null } : undefined;
    },
    async hotUpdate(this: HookContext, { modules }: { modules: readonly unknown[] }): Promise<void> {
      if (modules.length === 0 || apps.length === 0) return;
      this.environment.moduleGraph.invalidateAll();
      await closeApps();
    },
    async closeBundle(): Promise<void> {
      await closeApps();
    },
  };
}
