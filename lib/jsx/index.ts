export { type JsxViewHelpers, useView } from './use-view.js';
