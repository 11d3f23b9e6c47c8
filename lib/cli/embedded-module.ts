import * as LANGUAGES from '../languages/index.js';
import { localeOfFile } from '../messages/file-locales.js';
import { isSameWriting, parseLocale } from '../messages/locales.js';
import { hashOf } from '../node/disk-file.js';
import { type CompiledTemplate, compileTemplate } from '../node/template-compiler.js';
import { unpacksTo } from '../node/unpacking.js';
import { EMBEDDED_FORMAT, type EmbeddedFile } from '../resource/embedded.js';
import type { Resource, Themes, ViteManifest } from '../resource/resources.js';
import { toError } from '../support/errors.js';
import { namesIn } from '../template/translate.js';

/** What goes into a module, by paths from the root. */
export interface Embedded {
  readonly files: ReadonlyMap<string, Resource>;
  readonly themes: Themes;
  readonly viteManifests: ReadonlyMap<string, ViteManifest>;
}

type Entry = readonly [key: string, code: string];
type CompiledEntry = readonly [path: string, template: CompiledTemplate];

function isEta(path: string): boolean {
  return path.endsWith('.eta') && !path.startsWith('public/');
}

/** Another file in `views/` may be for Eta under a suffix of its own, or for another engine. It goes in both ways. */
function templateEntries(path: string, file: Resource, note: (text: string) => void): CompiledEntry[] {
  if (!isEta(path) && !path.startsWith('views/')) return [];
  try {
    return [[path, compileTemplate(file, path)]];
  } catch (error) {
    if (isEta(path)) throw error;
    note(`Embedded as a plain file, which is no use to Eta: ${toError(error).message}`);
    return [];
  }
}

function fileCode(path: string, file: Resource, files: Embedded['files']): string {
  const bytes = Buffer.from(file.bytes());
  // A compressed file is only served if it is no older than its original, and a checkout sets those times at random.
  const original = /\.(?:br|gz)$/.test(path) ? files.get(path.slice(0, -3)) : undefined;
  const isCurrent = original && original.lastModified > file.lastModified && unpacksTo(file, original);
  const embedded: EmbeddedFile = {
    size: bytes.length,
    lastModified: Math.floor((isCurrent ? original : file).lastModified),
    etag: `"${hashOf(bytes)}"`,
    base64: bytes.toString('base64'),
  };
  return JSON.stringify(embedded);
}

/** By the name that `hono-webmvc/extras` exports: the helper that needs it. */
const EXTRA_HELPERS = { assetHelper: 'asset', controlsOf: 'field', formatsFor: 'format', themeValue: 'theme' };

function extrasFor(templates: readonly CompiledEntry[], files: Embedded['files']): string[] {
  const used = new Set(templates.flatMap(([, { parsed }]) => [...namesIn(parsed)]));
  const helpers = Object.entries(EXTRA_HELPERS).flatMap(([name, helper]) => (used.has(helper) ? name : []));
  const hasCopies = [...files.keys()].some((path) => /\.(?:br|zst|gz)$/.test(path));
  return hasCopies ? [...helpers, 'compressedCopy'] : helpers;
}

function table(name: string, entries: readonly Entry[]): string {
  return `  ${name}: {\n${entries.map(([key, code]) => `    ${JSON.stringify(key)}: ${code},\n`).join('')}  },`;
}

/** The names in `hono-webmvc/languages` of the languages that there are message files for. */
function languagesOf(messageFiles: readonly string[]): string[] {
  const locales = messageFiles.flatMap((path) => parseLocale(localeOfFile(path.slice('messages/'.length))) ?? []);
  return Object.entries(LANGUAGES)
    .filter(([, { tag }]) => locales.some((locale) => isSameWriting(new Intl.Locale(tag), locale)))
    .map(([name]) => name);
}

/** @param note is told of what the user may not have meant */
export function embeddedModule({ files, themes, viteManifests }: Embedded, note: (text: string) => void): string {
  const messageFiles = [...files.keys()].filter((path) => path.startsWith('messages/'));
  const hasMessages = messageFiles.length > 0;
  const languages = languagesOf(messageFiles).join(', ');
  const plainFiles = [...files].filter(([path]) => !isEta(path));
  const templates = [...files].flatMap(([path, file]) => templateEntries(path, file, note));
  const extras = extrasFor(templates, files).join(', ');
  const themeEntries = [...themes].map(([name, values]): Entry => [name, JSON.stringify(Object.fromEntries(values))]);
  const manifestEntries = [...viteManifests].map(([path, manifest]): Entry => [path, JSON.stringify(manifest)]);
  return [
    ...(hasMessages ? ["import { ResourceBundleMessageSource } from 'hono-webmvc';"] : []),
    ...(extras ? [`import { ${extras} } from 'hono-webmvc/extras';`] : []),
    ...(languages ? [`import { ${languages} } from 'hono-webmvc/languages';`] : []),
    'export default {',
    `  version: ${EMBEDDED_FORMAT},`,
    ...(hasMessages ? ['  messageSource: ResourceBundleMessageSource,'] : []),
    ...(languages ? [`  languages: [${languages}],`] : []),
    ...(extras ? [`  extras: { ${extras} },`] : []),
    table(
      'files',
      plainFiles.map(([path, file]) => [path, fileCode(path, file, files)]),
    ),
    table(
      'templates',
      templates.map(([path, { code }]) => [path, code]),
    ),
    ...(themes.size > 0 ? [table('themes', themeEntries)] : []),
    ...(viteManifests.size > 0 ? [table('viteManifests', manifestEntries)] : []),
    '};\n',
  ].join('\n');
}
