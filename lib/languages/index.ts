// The entry `hono-webmvc/languages`: the default messages of validation errors, for the `languages` option of `createApp`.
export type { ValidationLanguage } from '../schema/texts.js';
export { de } from './de.js';
export { es } from './es.js';
export { fr } from './fr.js';
export { ja } from './ja.js';
export { zh } from './zh.js';
export { zhHant } from './zh-hant.js';
