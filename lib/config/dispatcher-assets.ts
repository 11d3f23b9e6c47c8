import { staticFoldersOf } from '../dispatch/static-files.js';
import type { InitConfig, ServletContext } from '../servlet/servlet-api.js';
import { invalidConfiguration } from '../support/startup-error.js';
import { Assets } from '../view/assets.js';
import type { StaticChoices } from './resource-handler-registry.js';

const BY_APPLICATION = new WeakMap<ServletContext, Assets>();

/** Adds what one dispatcher serves to the assets of its application, and gives those. */
export function addAssets(
  { handlers, servesPublic, viteManifests }: StaticChoices,
  { name, servletContext }: InitConfig,
): Assets {
  const { resources } = servletContext.settings;
  const missing = viteManifests.find((path) => !resources.viteManifest(path));
  if (missing)
    throw invalidConfiguration(
      `There is no ${missing} in ${resources.description}. Run "vite build" with build.manifest set.`,
    );
  const mappings = servletContext.getServletRegistration(name)?.getMappings() ?? [];
  const prefixes = new Set(mappings.map((mapping) => (mapping.endsWith('/*') ? mapping.slice(0, -2) : '')));
  const folders = [...prefixes].flatMap((prefix) => handlers.flatMap((handler) => staticFoldersOf(handler, prefix)));
  if (servesPublic) folders.push({ base: '', location: 'public', covers: () => true });
  const assets = BY_APPLICATION.get(servletContext) ?? new Assets(resources);
  BY_APPLICATION.set(servletContext, assets);
  assets.add(folders, viteManifests);
  return assets;
}
