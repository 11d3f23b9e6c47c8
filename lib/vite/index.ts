export { type VitePlugin, webmvc } from './plugin.js';
