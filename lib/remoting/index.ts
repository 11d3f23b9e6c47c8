export { webSocket } from 'hono-webmvc';
export { remote } from './remote.js';
export type { RemoteController, RemoteMethods } from './types.js';
