export { type RunningServer, type ServeOptions, serve } from './serve.js';
export { transferTo } from './transfer-to.js';
