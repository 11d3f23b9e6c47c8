export { type RunningServer, serve } from './serve.js';
export type { ServeOptions } from './serve-options.js';
export { transferTo } from './transfer-to.js';
