import { Component, inject, MessageSource, ResourceBundleMessageSource } from 'hono-webmvc';
import { startApp } from '../support/app.js';
import { folderWith } from '../support/files.js';

/** Starts an app, and gives a function that asks its MessageSource bean. */
export async function translatorOf(parts, options?) {
  let source: MessageSource;

  @Component()
  class Translator {
    constructor() {
      source = inject(MessageSource);
    }
  }

  const overrides = options && [[MessageSource, new ResourceBundleMessageSource(options)]];
  await startApp({ web: [Translator], overrides, ...parts });
  return (locale: string, code: string, args?) => source.getMessage(code, args, new Intl.Locale(locale));
}

/** The same, for these files under `messages/`. */
export function translatorFor(files: Record<string, string | Uint8Array>, options?) {
  const entries = Object.entries(files).map(([name, content]) => [`messages/${name}`, content]);
  return translatorOf({ root: folderWith(Object.fromEntries(entries)) }, options);
}

export function refusalOf(files, options?) {
  return translatorFor(files, options).then(
    () => Promise.reject(new Error(`The app started with ${JSON.stringify(files)}`)),
    (error) => error,
  );
}
