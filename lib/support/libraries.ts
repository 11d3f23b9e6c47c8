// The libraries that are loaded on first use. This stays a file of its own in the package, since tsx rewrites the whole
// of any file that has a dynamic import, which for ours would add half a second to each start in development.

export const loadIcu = () => import('intl-messageformat');

/** Not 'ws' itself, which a bundle for Workers would have to resolve. */
export const loadWs = () => import('#ws');
