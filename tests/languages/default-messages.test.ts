import { randomBytes } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import {
  AcceptHeaderLocaleResolver,
  Bean,
  Configuration,
  LocaleResolver,
  modelAttribute,
  requestBody,
  requestHeader,
} from 'hono-webmvc';
import * as languages from 'hono-webmvc/languages';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { embed } from '../support/deployments.js';
import { folderWith } from '../support/files.js';
import { FORM, JSON_TYPE, post, receiverOf } from '../support/handlers.js';
import { bundleForWorkerd, startWorkerd } from '../support/workerd.js';

function supporting(...locales: string[]) {
  @Configuration()
  class Locales {
    @Bean(LocaleResolver)
    locales() {
      return new AcceptHeaderLocaleResolver().setSupportedLocales(locales);
    }
  }
  return { web: [Locales] };
}

const Signup = z.object({ email: z.email(), age: z.int(), name: z.string().min(3), code: z.string().min(3, 'Own') });

async function messagesFor(tag: string, parts = {}) {
  const receive = await receiverOf(modelAttribute('form', Signup), parts);
  const { errors } = await receive(post('age=x&name=a&code=a', FORM, { 'accept-language': tag }));
  return errors.map(({ message }) => message);
}

const EXPECTED = [
  ['de-AT', 'Pflichtfeld', 'Muss eine ganze Zahl sein, zum Beispiel 12', z.locales.de],
  ['es', 'Campo obligatorio', 'Debe ser un número entero, por ejemplo 12', z.locales.es],
  ['fr', 'Champ obligatoire', 'Doit être un nombre entier, par exemple 12', z.locales.fr],
  ['ja', '必須項目です', '整数を入力してください（例: 12）', z.locales.ja],
  ['zh-CN', '此项为必填项', '必须是整数，例如 12', z.locales.zhCN],
  ['zh-TW', '此欄位為必填', '必須是整數，例如 12', z.locales.zhTW],
  ['nl', 'Required', 'Must be a whole number, like 12', z.locales.en],
];

test("our texts and zod's follow a supported locale, and a schema's own message stays", async () => {
  const parts = supporting(...EXPECTED.map(([tag]) => tag));
  for (const [tag, required, mismatch, zodLocale] of EXPECTED) {
    const tooShort = Signup.shape.name.safeParse('a', { error: zodLocale().localeError }).error.issues[0].message;
    assert.equal(await messagesFor(tag, parts), [required, mismatch, tooShort, 'Own']);
  }
});

test('bodies and single values are translated too', async () => {
  const german = { 'accept-language': 'de' };
  const body = await receiverOf(requestBody(z.object({ at: z.date() })), supporting('de'));
  assert.match(
    (await body(post('{"at":"x"}', JSON_TYPE, german))).errors[0].message,
    /^Muss ein Datum im Format yyyy-MM-dd/,
  );
  const header = await receiverOf(requestHeader('x-key'), supporting('de'));
  assert.is((await header({ headers: german })).errors[0].message, 'Pflichtfeld');
});

test('an app that does not support the locale stays English', async () => {
  for (const parts of [{}, supporting('en', 'fr')]) assert.is((await messagesFor('de', parts))[0], 'Required');
});

test('an app with no resolver supports the languages of its message files', async () => {
  const parts = {
    root: folderWith({ 'messages/messages.properties': 'a=b', 'messages/messages_fr.properties': 'a=c' }),
  };
  assert.equal(
    [(await messagesFor('fr-CA', parts))[0], (await messagesFor('de', parts))[0]],
    ['Champ obligatoire', 'Required'],
  );
});

test('an edge bundle carries the languages of its message files, and no others, and uses them for a compressed form', async () => {
  const alias = { 'embedded-resources': await embed(folderWith({ 'messages/messages_de_AT.properties': 'a=b' })) };
  const bundle = await bundleForWorkerd(fileURLToPath(new URL('worker.ts', import.meta.url)), {
    alias,
    charset: 'utf8',
  });
  const ours = Object.values(languages).filter(({ texts }) => bundle.includes(texts.required));
  assert.equal(ours, [languages.de]);
  assert.equal([bundle.includes('Zu klein'), bundle.includes('Trop petit')], [true, false]);

  const worker = await startWorkerd(bundle);
  const headers = { 'accept-language': 'de', 'content-encoding': 'gzip' };
  const send = (body) => fetch(`${worker.url}/strict`, post(body, FORM, headers));
  try {
    const { errors } = await (await send(gzipSync(`count=x&other=${randomBytes(40_000).toString('hex')}`))).json();
    assert.is(errors[0].message, 'Muss eine ganze Zahl sein, zum Beispiel 12');
    assert.is((await send(gzipSync(Buffer.alloc(30_000_000)))).status, 413);
  } finally {
    await worker.stop();
  }
});

test("the languages option adds a language, or one's own", async () => {
  const dutch = { tag: 'nl', zodLocale: z.locales.nl, texts: { ...languages.de.texts, required: 'Verplicht' } };
  const parts = { languages: [languages.de, dutch] };
  const firsts = await Promise.all(['de', 'nl-BE', 'fr'].map(async (tag) => (await messagesFor(tag, parts))[0]));
  assert.equal(firsts, ['Pflichtfeld', 'Verplicht', 'Required']);
});

test('every language has the same places for values', () => {
  const placesOf = ({ texts }) => Object.entries(texts).map(([name, text]) => [name, text.match(/\{\d\}/g)?.sort()]);
  for (const language of Object.values(languages)) assert.equal(placesOf(language), placesOf(languages.de));
});

test.run();
