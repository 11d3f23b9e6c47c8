export { webSocket } from 'hono-webmvc';
export { remote } from './remote.js';
export type { RemoteController } from './types.js';
