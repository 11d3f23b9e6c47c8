// The application may come from another copy of this package, so nothing here is recognised by its class.

import type { Application, WebApplication } from '../container/application.js';
import { applicationOf } from '../container/application-mark.js';
import type { Deployment } from '../container/deployment.js';
import type { DispatcherSetup } from '../dispatch/dispatch.js';
import type { MessageSource } from '../messages/message-source.js';
import type { ResourceBundleMessageSource } from '../messages/resource-bundle-message-source.js';
import { dispatcherOf } from '../openapi/dispatchers.js';
import { memoize } from '../support/collections.js';
import type { EtaViewResolver } from '../view/eta-view-resolver.js';
import type { AppFacts } from './helper-checks.js';
import type { FolderPlace } from './places.js';
import { ServedPaths } from './served-paths.js';

interface Dispatcher {
  readonly setup: DispatcherSetup;
  readonly messages: MessageSource;
}

/** A source of the application's own may have any code. The one that stands in where there are no files has none. */
function localesLacking(code: string, messages: MessageSource, { settings }: Deployment): string[] | undefined {
  if (!messages.loadFiles) return messages === settings.defaultMessages ? undefined : [];
  const bundles = (messages as ResourceBundleMessageSource).bundles?.();
  return [...(bundles?.byTag.values() ?? [])].some((bundle) => bundle.has(code)) ? bundles?.lacking(code) : undefined;
}

function hasThemes(dispatchers: readonly Dispatcher[]): boolean {
  return dispatchers.some(({ setup }) => setup.themeResolver);
}

/** Which of the dispatchers shows a template cannot be told, so it is enough that one of them has what it names. */
function factsOf(dispatchers: readonly Dispatcher[], deployment: Deployment, paths: ServedPaths): AppFacts {
  const setups = dispatchers.map(({ setup }) => setup);
  const { assets } = paths;
  const themes = hasThemes(dispatchers) ? [...deployment.settings.resources.themes().values()] : undefined;
  return {
    serves: memoize((path) => paths.has(path)),
    hasAsset: memoize(
      (name) =>
        /^(?:\w+:|\/\/)/.test(name) ||
        assets.versionOf(assets.builtFrom(name)[0] ?? name.replace(/[?#].*/s, '')) !== undefined,
    ),
    localesLacking: (code) =>
      dispatchers.map(({ messages }) => localesLacking(code, messages, deployment)).find(Boolean),
    schemasOf: (objectName) => setups.flatMap(({ commandSchemas }) => commandSchemas.get(objectName) ?? []),
    hasThemeValue: (key) => themes?.some((values) => values.has(key)),
  };
}

/** Starts the app and all its dispatchers. `diskRoot` is undefined if its resources are embedded. */
export async function templateFoldersOf(
  app: WebApplication,
): Promise<{ folders: { place: FolderPlace; facts: AppFacts }[]; diskRoot: string | undefined }> {
  const { deployment } = await (applicationOf(app) as Application).start();
  const setups = new Map<unknown, DispatcherSetup | undefined>();
  const byFolder = new Map<string, { location: string; suffix: string; dispatchers: Dispatcher[] }>();
  for (const holder of deployment.holders) {
    const setup = await dispatcherOf(holder, deployment);
    setups.set(holder, setup);
    for (const { templates } of (setup?.viewResolvers ?? []) as Partial<EtaViewResolver>[]) {
      if (!setup || typeof templates?.folderFor !== 'function') continue;
      const { location, suffix } = templates;
      const dispatchers = [
        ...(byFolder.get(`${location}/*${suffix}`)?.dispatchers ?? []),
        { setup, messages: holder.services.messageSource },
      ];
      byFolder.set(`${location}/*${suffix}`, { location, suffix, dispatchers });
    }
  }
  const paths = new ServedPaths(app, deployment, setups);
  const { resources } = deployment.settings;
  return {
    folders: [...byFolder.values()].map(({ dispatchers, ...place }) => ({
      place: { ...place, isThemed: hasThemes(dispatchers) },
      facts: factsOf(dispatchers, deployment, paths),
    })),
    diskRoot: resources.placeIn ? resources.description : undefined,
  };
}
