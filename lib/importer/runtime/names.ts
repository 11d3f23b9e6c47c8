/**
 * The name within views/ of the template for a page of the Java application.
 * @param webInf the folder for the pages that were below /WEB-INF/, and not below /WEB-INF/views/
 */
export function templateName(path: string, webInf: string): string {
  return templateFolder(path, webInf).replace(/\.(?:jspx?|html|ftlh?|vm)$/, '');
}

/** The same for a folder, or for a page with its extension. */
export function templateFolder(path: string, webInf: string): string {
  const normal = resolvePath('/', path);
  const top = /^\/WEB-INF\/(?:views\/|classes\/)?/.exec(normal)?.[0];
  if (top === undefined) return `webroot${normal}`;
  return (top === '/WEB-INF/' ? webInf : '') + normal.slice(top.length);
}

/** The path from the web root for one that the page at `from` names. It never leaves the root. */
export function resolvePath(from: string, path: string): string {
  const segments = path.startsWith('/') ? [] : from.split('/').slice(1, -1);
  for (const segment of path.split('/')) {
    if (segment === '..') segments.pop();
    else if (segment !== '.' && segment !== '') segments.push(segment);
  }
  return `/${segments.join('/')}${path.endsWith('/') && segments.length > 0 ? '/' : ''}`;
}
