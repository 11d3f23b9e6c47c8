export { type ClientOptions, createClient } from './create-client.js';
export { RemoteError } from './remote-error.js';
export type { RemoteClient } from './types.js';
