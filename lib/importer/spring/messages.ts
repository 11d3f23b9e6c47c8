import { basename } from 'node:path';
import { ResourceBundleMessageSource } from '../../messages/resource-bundle-message-source.js';
import type { Resource, Resources } from '../../resource/resources.js';
import { toError } from '../../support/errors.js';
import { type Code, comment } from '../output/code.js';
import type { Translation } from '../translation.js';
import type { Bean } from './bean.js';
import { readPropertiesText, toProperties } from './property-values.js';
import type { Scope } from './scope.js';

function onClasspath(name: string): string {
  return name.includes(':') ? name : `classpath:${name.replaceAll('.', '/')}`;
}

function filesOf({ project }: Translation, location: string): string[] {
  return [...project.locate(`${location}.properties`), ...project.locate(`${location}_*.properties`)];
}

function addBundle({ translation }: Scope, bean: Bean, name: string, encoding: string | undefined): Code {
  const files = filesOf(translation, bean.springName === 'ResourceBundleMessageSource' ? onClasspath(name) : name);
  if (files.length > 0) return addFiles(translation, files, encoding);
  return translation.report.todo(bean.element, `The messages ${name} were not found. Put them in messages/.`);
}

/** Has a bundle on the classpath copied, which a page or a constraint names. */
export function addClasspathBundle(translation: Translation, name: string): void {
  const copied = [...translation.messageFiles.values()].map(({ file }) => file);
  addFiles(
    translation,
    filesOf(translation, onClasspath(name)).filter((file) => !copied.includes(file)),
    undefined,
  );
}

/** The messages of the bundles that are to be copied, by code. Of a file that cannot be read, there are none. */
export function bundledMessages({ messageFiles }: Translation): Map<string, string> {
  const entriesOf = ({ file, encoding }: { file: string; encoding: string | undefined }) => {
    try {
      return [...toProperties(readPropertiesText(file, encoding))];
    } catch {
      return [];
    }
  };
  return new Map([...messageFiles.values()].flatMap(entriesOf));
}

function addFiles({ report, messageFiles }: Translation, files: readonly string[], encoding: string | undefined): Code {
  return files.flatMap((file) => {
    const path = `messages/${basename(file)}`;
    if ((messageFiles.get(path)?.file ?? file) !== file)
      return report.todo({ file, line: 1 }, `These messages are not copied: another file is ${path} already.`);
    messageFiles.set(path, { file, encoding });
    return [];
  });
}

/** The default message source reads `messages/`, so the bundles only need copying. */
export function translateMessageSources(scope: Scope): void {
  const { translation, context, beans, config } = scope;
  for (const { bean, element } of beans.where(({ springName }) =>
    /^(?:Reloadable)?ResourceBundleMessageSource$/.test(springName),
  )) {
    if (!context.entries.some((entry) => entry.element === element)) continue;
    const notes = translation.report.attempt(element, 'The message source', () => {
      const encoding = beans.setting(bean, 'defaultEncoding');
      const names = beans.texts(bean.take('basenames', 'basename'));
      return [
        ...comment(`The messages of ${names.join(', ')} are read from messages/.`),
        ...names.flatMap((name) => addBundle(scope, bean, name, encoding)),
      ];
    });
    config.notes.push(...notes, ...beans.leftovers(bean));
  }
}

async function checkMessages(path: string, text: string): Promise<void> {
  const resource = { bytes: () => new TextEncoder().encode(text) } as Resource;
  const resources: Partial<Resources> = { list: () => [basename(path)], find: () => resource };
  await new ResourceBundleMessageSource().loadFiles({
    resources: resources as Resources,
    logger: console,
    warnOnce: undefined,
  });
}

/** Copies the bundles as UTF-8. One that would stop the start is put aside, under a name that is not loaded. */
export async function copyMessages({ messageFiles, assets, report }: Translation): Promise<Code> {
  const notes: Code = [];
  for (const [path, { file, encoding }] of messageFiles) {
    try {
      const text = readPropertiesText(file, encoding);
      await checkMessages(path, text);
      assets.files.set(path, text);
    } catch (error) {
      assets.files.set(`${path}.todo`, { copyOf: file });
      notes.push(
        ...report.todo({ file, line: 1 }, `These messages are set aside as ${path}.todo: ${toError(error).message}`),
      );
    }
  }
  return notes;
}
