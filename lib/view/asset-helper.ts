import { encodeUrl } from '../http/path/urls.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { quoted } from '../support/development.js';
import { Assets } from './assets.js';
import { viewSetupOf } from './dispatch-context.js';
import { warnInView } from './view-warnings.js';

/** Gives the URL of a static file with a hash of its content, or of what Vite built from a source file. */
export interface AssetHelper {
  (path: string): string;
  /** The URLs of the style sheets that a source file of Vite's imports. */
  styles(source: string): string[];
}

const KNOWN = new WeakMap<object, Assets>();

/** They are worked out again when another dispatcher has started. */
function assetsOf(request: WebRequest): Assets {
  const { staticSites } = viewSetupOf(request);
  if (KNOWN.get(staticSites)?.sites.length !== staticSites.length)
    KNOWN.set(staticSites, new Assets(staticSites, request.servletContext.settings.resources));
  return KNOWN.get(staticSites) as Assets;
}

function assetUrl(request: WebRequest, name: string): string {
  const assets = assetsOf(request);
  // What follows a path, as in `/icons.svg#home`, stays.
  const [, path = '', rest = ''] = /^([^?#]*)(.*)$/s.exec(assets.builtFrom(name)[0] ?? name) ?? [];
  const version = assets.versionOf(path);
  if (version === undefined && !/^(?:\w+:|\/\/)/.test(path))
    warnInView(request, `The asset ${quoted(name)} is no file that is served.`);
  return request.urlFor(encodeUrl(path) + rest, version ? { v: version } : undefined);
}

/** The `asset` of one request's views. */
export function assetHelper(request: WebRequest): AssetHelper {
  const asset = (path: string) => assetUrl(request, path);
  asset.styles = (source: string) => assetsOf(request).builtFrom(source).slice(1).map(asset);
  return asset;
}
