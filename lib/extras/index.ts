// What only some applications use of views and static files. A runtime with a disk has it all. A module of
// `webmvc embed` imports what its own files call for, so that an edge bundle goes without the rest. Those modules are
// all that this entry is for, and they depend on these names.

export { compressedCopy } from '../dispatch/compressed-copies.js';
export { assetHelper } from '../view/asset-helper.js';
export { controlsOf } from '../view/form-controls.js';
export { formatsFor } from '../view/formats.js';
export { themeValue } from '../view/theme-helper.js';
