import type { InitConfig, ServletContext } from '../servlet/servlet-api.js';
import { invalidConfiguration } from '../support/startup-error.js';
import type { StaticSite } from '../view/static-site.js';

const BY_APPLICATION = new WeakMap<ServletContext, StaticSite[]>();

/** Adds what one dispatcher serves to the list that all those of its application share, and gives that list. */
export function addStaticSite(site: StaticSite, { name, servletContext }: InitConfig): StaticSite[] {
  const { resources } = servletContext.settings;
  const missing = site.viteManifests.find((path) => !resources.viteManifest(path));
  if (missing)
    throw invalidConfiguration(
      `There is no ${missing} in ${resources.description}. Run "vite build" with build.manifest set.`,
    );
  site.mappings = servletContext.getServletRegistration(name)?.getMappings() ?? [];
  const sites = BY_APPLICATION.get(servletContext) ?? [];
  BY_APPLICATION.set(servletContext, sites);
  sites.push(site);
  return sites;
}
