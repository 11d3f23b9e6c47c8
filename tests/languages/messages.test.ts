import * as fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { deploymentsOf } from '../support/deployments.js';
import { folderWith } from '../support/files.js';
import { refusalOf, translatorFor, translatorOf } from './message-app.js';

const FILES_RU = '{n, plural, one {# файл} few {# файла} many {# файлов} other {# файла}}';

const root = folderWith({
  'messages/messages.properties':
    'a=base\nb=base\nc=base\nd=base\nfiles={n, plural, =0 {no files} one {# file} other {# files}}',
  'messages/en.json': '{"a": "en", "b": "en", "c": "en"}',
  'messages/messages_de.properties': 'a=de\nb=de',
  'messages/de-AT.json': '{"a": "de-AT"}',
  'messages/ru/files.json': JSON.stringify({ files: FILES_RU }),
  'i18n/en.json': '{"a": "elsewhere"}',
});

for (const [where, files] of await deploymentsOf(root, ['messages', 'i18n'])) {
  test(`${where}, a code falls back from the region to the language, the default locale and the base file`, async () => {
    const t = await translatorOf(files);
    const all = (locale) => ['a', 'b', 'c', 'd', 'e', 'constructor'].map((code) => t(locale, code) ?? '-').join(' ');
    assert.is(all('de-AT'), 'de-AT de en base - -');
    assert.is(all('de-CH'), 'de de en base - -');
    assert.is(all('ja'), 'en en en base - -');
  });

  test(`${where}, plurals follow the language of the message, also where it stands in for another`, async () => {
    const t = await translatorOf(files);
    const counted = (locale, ...counts) => counts.map((n) => t(locale, 'files', { n }));
    assert.equal(counted('ru', 1, 2, 5, 21), ['1 файл', '2 файла', '5 файлов', '21 файл']);
    assert.equal(counted('en', 0, 1, 1234), ['no files', '1 file', '1,234 files']);
    assert.equal(counted('uk', 1, 21), ['1 file', '21 files']);
  });

  test(`${where}, a source that is a bean may have its own folder`, async () => {
    const t = await translatorOf(files, { location: 'i18n' });
    assert.equal([t('en', 'a'), t('en', 'b')], ['elsewhere', undefined]);
  });
}

const named = (...tags: string[]) => Object.fromEntries(tags.map((tag) => [`${tag}.json`, `{"name": "${tag}"}`]));

test('a locale without a file takes another region with the same script, whatever the default locale', async () => {
  for (const defaultLocale of ['en', 'zh-CN', 'pt-BR']) {
    const t = await translatorFor(named('en', 'zh-CN', 'zh-TW', 'pt-BR'), { defaultLocale });
    const found = ['zh', 'zh-SG', 'zh-Hans-CN', 'zh-HK', 'zh-Hant', 'zh-Hant-TW', 'pt-PT', 'ja'].map((tag) =>
      t(tag, 'name'),
    );
    assert.equal(found, ['zh-CN', 'zh-CN', 'zh-CN', 'zh-TW', 'zh-TW', 'zh-TW', 'pt-BR', defaultLocale]);
  }
});

test('the base file is in the default locale, and follows its plurals', async () => {
  const t = await translatorFor({ 'messages.properties': `files=${FILES_RU}` }, { defaultLocale: 'ru' });
  assert.equal([t('ru', 'files', { n: 5 }), t('ja', 'files', { n: 21 })], ['5 файлов', '21 файл']);
});

test('any well-formed tag gets a message', async () => {
  const t = await translatorOf({ root });
  const part = (...choices: string[]) => fc.constantFrom(...choices);
  const tags = fc.tuple(
    part('und', 'en', 'de', 'ru', 'zh', 'xx', 'iw', 'qaa', 'abcde', 'root'),
    part('', '-Latn', '-Qaaa', '-Hant'),
    part('', '-US', '-ZZ', '-419'),
    part('', '-1996', '-u-nu-arab', '-u-va-posix', '-x-own'),
  );
  const isTag = (tag: string) => !tag.startsWith('root');
  const property = fc.property(tags.map((parts) => parts.join('')).filter(isTag), (tag) =>
    /^2 f|^2 ф/.test(t(tag, 'files', { n: 2 })),
  );
  fc.assert(property, { seed: 4, numRuns: 400 });
});

async function format(message: string, args?, locale = 'en') {
  return (await translatorFor({ [`${locale}.json`]: JSON.stringify({ message }) }))(locale, 'message', args);
}

test('arguments go by name or by position, and stay text', async () => {
  assert.is(await format('{1} <b>{0}</b>', ["{1} '<'", '$&']), "$& <b>{1} '<'</b>");
  assert.is(
    await format('{a}|{b}|{c}|{d}|{e}', { a: false, b: null, c: 1234, d: ['x', 'y'], e: 10n }),
    'false||1234|x,y|10',
  );
  assert.is(await format('{who, select, me {Mine} other {Theirs}}', { who: 'me' }), 'Mine');
});

test('apostrophes are text, unless doubled or before a brace', async () => {
  assert.is(await format("l'ami de {0}, c''est '{'lui'}'", ['Ada']), "l'ami de Ada, c'est {lui}");
  assert.is(await format("it''s"), "it's");
});

test('an apostrophe that ends a word, or that nothing closes, is text before a brace too', async () => {
  const messages = {
    "Près d'{0}": "Près d'Ada",
    "L'{0} n'est pas l'{0}": "L'Ada n'est pas l'Ada",
    "d''{0} dell'{0}": "d'Ada dell'Ada",
    "l'<b>{0}</b> <a href='x'>{0}</a>": "l'<b>Ada</b> <a href='x'>Ada</a>",
    "{0, select, Ada {l'} other {le }}{0}": "l'Ada",
    "the '{0} season": "the 'Ada season",
    "write '{0}' for {0}": 'write {0} for Ada',
  };
  for (const [message, expected] of Object.entries(messages)) assert.is(await format(message, ['Ada']), expected);
});

test("numbers and dates follow the reader's locale in any file, and nothing prints as nothing", async () => {
  const t = await translatorFor({
    'messages.properties': 'a={0, date, long}|{0, time, ::jmm}|{1, number}|{1, number, ::percent}',
  });
  assert.is(t('de', 'a', [new Date('2024-02-29T15:00Z'), 1234.5]), '29. Februar 2024|15:00|1.234,5|123.450\u00a0%');
  assert.is(t('de', 'a', [null, undefined]), '|||');
});

test('numbers and dates are written for the locale, and dates in UTC', async () => {
  assert.is(await format('{0, number} {1, number, ::percent}', [1234.5, 0.5], 'de'), '1.234,5 50\u00a0%');
  assert.is(await format('{0, number, ::.##}', [1.23456]), '1.23');
  assert.is(await format('{0, date, long}', [new Date('2024-02-29T23:59:59Z')], 'de'), '29. Februar 2024');
});

test('a placeholder without an argument stays as it is, as in Spring', async () => {
  assert.is(await format('Hello, {0} and {1}', ['Ada']), 'Hello, Ada and {1}');
  assert.is(await format('Hello, {name}'), 'Hello, {name}');
});

test('a Java pattern in a number or date is followed or fails the start, and is never passed over', async () => {
  const cases = [
    ['{0,number,#.##}', 1.23456, '1.23'],
    ['{0,date,yyyy-MM-dd}', new Date('2024-02-29'), '2024-02-29'],
    ['{0,number,currency}', 2, '$2.00'],
  ];
  for (const [message, value, expected] of cases) {
    const result = await format(message, [value], 'en-US').catch((error) => error);
    if (result.code !== 'MVC_INVALID_MESSAGES') assert.is(result, expected);
  }
});

test('a message that is not ICU fails the start, with its file and code', async () => {
  for (const message of ['Hello, {name', '{0,choice,0#none|1#one}', '{n, plural, one {#}}']) {
    const error = await refusalOf({ 'messages_de.properties': `fine=Fine\nuser.hello=${message}` });
    assert.is(error.code, 'MVC_INVALID_MESSAGES');
    assert.match(error.message, 'messages/messages_de.properties, at "user.hello"');
  }
});

test('a folder that was named and has no messages fails the start', async () => {
  assert.match((await refusalOf({ 'en.json': '{}' }, { location: 'mesages' })).message, 'mesages');
});

test.run();
