/** The environment variable in which `webmvc dev` hands its settings to each start of the server. */
export const DEV_SETTINGS = 'WEBMVC_DEV_SETTINGS';

export interface DevSettings {
  /** The URL of the copy of this package that the app imports. A bundle has none. */
  readonly framework: string | undefined;
  /** An edit in one of these reloads the browser, and needs no restart. They need not exist. */
  readonly pageFolders: readonly string[];
  readonly sessionFolder: string;
}
