import { readdirSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { ImportError } from './import-error.js';
import { isFile, isFolder } from './project.js';

/** Where Maven, Gradle, Eclipse, IntelliJ and NetBeans keep the web root. */
const WEB_ROOTS = ['.', 'src/main/webapp', 'WebContent', 'WebRoot', 'web', 'webapp', 'war'];
const BUILT = /^(?:\..*|target|build|out|bin|dist|node_modules)$/;

/** The web.xml of a project, or else where it would be. Undefined if the folder does not look like a project. */
function descriptorIn(folder: string): string | undefined {
  const descriptors = WEB_ROOTS.map((root) => join(folder, root, 'WEB-INF/web.xml'));
  const found =
    [join(folder, 'web.xml'), ...descriptors].find(isFile) ?? descriptors.find((path) => isFolder(join(path, '..')));
  if (found) return found;
  if (isFolder(join(folder, 'src/main/java'))) return join(folder, 'src/main/webapp/WEB-INF/web.xml');
  return isFolder(join(folder, 'src')) ? join(folder, 'web/WEB-INF/web.xml') : undefined;
}

/** The web.xml for what the user named: that file, or a project's folder, or one that holds a single web project. */
export function descriptorAt(path: string): string {
  if (isFile(path)) return resolve(path);
  if (!isFolder(path)) throw new ImportError(`There is no file ${path}.`);
  const own = descriptorIn(path);
  if (own) return resolve(own);
  const modules = readdirSync(path)
    .filter((name) => !BUILT.test(name))
    .flatMap((name) => descriptorIn(join(path, name)) ?? []);
  const webModules = modules.filter((descriptor) => isFolder(join(descriptor, '..')));
  const [only, other] = webModules.length > 0 ? webModules : modules;
  if (!only) throw new ImportError(`The folder ${path} holds no web.xml, and no Java sources.`);
  if (!other) return resolve(only);
  const names = [only, other].map((descriptor) => relative(path, descriptor).replace(/[\\/].*/, ''));
  throw new ImportError(`The folder ${path} holds several projects, such as ${names.join(' and ')}. Name one of them.`);
}
