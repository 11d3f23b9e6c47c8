export { type ClientOptions, createClient } from './create-client.js';
export { RemoteError, type RemoteFieldError } from './remote-error.js';
export type { RemoteClient, RemoteSignatures } from './types.js';
