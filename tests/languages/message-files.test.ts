import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { refusalOf, translatorFor } from './message-app.js';

const contentFor = (file: string, text: string) => (/json$/i.test(file) ? `{"a": "${text}"}` : `a=${text}`);

test("a file's name or folder gives its locale", async () => {
  const locales = {
    'de.json': 'de',
    'zh-Hant.json': 'zh-TW',
    'es-419.json': 'es-419',
    'de/forms.json': 'de',
    'forms/de.json': 'de',
    'forms.de.json': 'de',
    'messages_zh_CN.properties': 'zh-CN',
    'messages_iw.properties': 'he',
    'ValidationMessages_pt_BR.properties': 'pt-BR',
    'app_de.properties': 'de',
    'my_app_de.properties': 'de',
    'error_msg_fr.properties': 'fr',
    'sms_fr.properties': 'fr',
    'messages_mi.properties': 'mi',
    'messages_la.properties': 'la',
    'messages_kok.properties': 'kok',
    'messages_tpi_PG.properties': 'tpi-PG',
    'messages_ca_ES_VALENCIA.properties': 'ca-ES-valencia',
    'messages_de_DE_1996.properties': 'de-DE-1996',
    'messages_ja_JP_JP.properties': 'ja-JP',
    'messages_no_NO_NY.properties': 'nn',
    'de.JSON': 'de',
    'messages_de.Properties': 'de',
  };
  const misread = [];
  for (const [file, locale] of Object.entries(locales)) {
    const t = await translatorFor({ [file]: contentFor(file, 'own') });
    if (t(locale, 'a') !== 'own' || t('ko', 'a') !== undefined) misread.push(file);
  }
  assert.equal(misread, []);
});

test('a variant does not replace the messages of its region', async () => {
  const t = await translatorFor({ 'messages_ca_ES.properties': 'a=ca', 'messages_ca_ES_VALENCIA.properties': 'a=va' });
  assert.equal([t('ca-ES', 'a'), t('ca', 'a'), t('ca-ES-valencia', 'a')], ['ca', 'ca', 'va']);
});

test("a name that only may be a locale is one if the file repeats the base's codes", async () => {
  for (const [name, locale] of Object.entries({ messages_tpi: 'tpi', messages_DE: 'de', 'messages-pt-BR': 'pt-BR' })) {
    const t = await translatorFor({ 'messages.properties': 'a=base', [`${name}.properties`]: 'a=own' });
    assert.equal([t(locale, 'a'), t('en', 'a')], ['own', 'base'], name);
  }
  assert.is(
    (await translatorFor({ 'messages.properties': 'a=base', 'messages_HR.properties': 'b=more' }))('en', 'b'),
    'more',
  );
});

test('a file without a locale that replaces the messages of another gets a warning', async () => {
  const root = folderWith({ 'messages/messages.properties': 'a=base', 'messages/messages_jp.properties': 'a=own' });
  assert.match((await startApp({ root })).log.warnings.join(), /messages_jp\.properties has no locale/);
});

test('a file whose folder and name are both languages is never filed under the wrong one', async () => {
  for (const file of ['fr/hr.json', 'fr/sms.json', 'hr/fr.json']) {
    const found = await translatorFor({ [file]: contentFor(file, 'own') }).then(
      (t) => t('fr', 'a'),
      ({ message }) => message.includes(file) && 'refused',
    );
    assert.ok(found, file);
  }
});

test('a file whose name has no locale serves all of them', async () => {
  const names = [
    'messages',
    'app',
    'ui',
    'api',
    'nav',
    'error_msg',
    'admin_nav',
    'user_form',
    'messages_new',
    'site_faq',
  ];
  const misread = [];
  for (const name of names) {
    if ((await translatorFor({ [`${name}.properties`]: 'a=base' }))('ja', 'a') !== 'base') misread.push(name);
  }
  assert.equal(misread, []);
});

test('nested JSON gives codes with dots, files of one locale add up, and other files are left alone', async () => {
  const t = await translatorFor({
    'en.json': '{"user": {"name": "Name", "blank": ""}, "a.b": "dotted"}',
    'errors_en.properties': 'user.missing=Missing',
    'README.md': '{',
    '._en.json': '\0\x05',
  });
  const codes = ['user.name', 'user.blank', 'a.b', 'user.missing', 'user'];
  assert.equal(
    codes.map((code) => t('en', code)),
    ['Name', '', 'dotted', 'Missing', undefined],
  );
});

test('a .properties file is read by the rules of Java', async () => {
  const lines = [
    '# a comment does not continue \\',
    '  ! another',
    'equals = a=b # kept ',
    '\tcolon:b',
    'space  c',
    'alone',
    'my\\ key\\=1=d',
    'long=one \\',
    '    # two\\\\',
    'escapes=\\ \\u00e9\\uD83D\\uDE00\\t\\n\\q\\\\u0041',
    'twice=first',
    'twice=second',
    'last=end\\',
  ];
  const expected = {
    equals: 'a=b # kept ',
    colon: 'b',
    space: 'c',
    alone: '',
    'my key=1': 'd',
    long: 'one # two\\',
    escapes: ' é😀\t\nq\\u0041',
    twice: 'second',
    last: 'end',
    '#': undefined,
    '!': undefined,
  };
  for (const lineEnd of ['\n', '\r\n', '\r']) {
    const t = await translatorFor({ 'messages.properties': lines.join(lineEnd) });
    assert.equal(Object.fromEntries(Object.keys(expected).map((code) => [code, t('en', code)])), expected);
  }
});

test('a file may have a byte order mark, in UTF-8 or UTF-16', async () => {
  for (const file of ['de.json', 'messages_de.properties']) {
    const text = `\ufeff${contentFor(file, 'Grüße 中')}\r\n`;
    for (const bytes of [Buffer.from(text), Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()]) {
      assert.is((await translatorFor({ [file]: bytes }))('de', 'a'), 'Grüße 中');
    }
  }
});

test('a legacy encoding is never guessed: it fails the start until it is named', async () => {
  const files = { 'messages_de.properties': Buffer.from('a=Grüße', 'latin1') };
  assert.match((await refusalOf(files)).message, /messages_de\.properties.*UTF-8.*encoding/);
  assert.is((await translatorFor(files, { encoding: 'ISO-8859-1' }))('de', 'a'), 'Grüße');
});

test('a broken file fails the start, with its name and the place', async () => {
  const cases = [
    ['en.json', '{"a": "x",}', 'JSON'],
    ['en.json', '{"user": {"age": 3}}', 'user.age'],
    ['en.json', '["x"]', 'object of messages'],
    ['messages.properties', 'a=x\nb=C:\\users', 'line 2'],
  ];
  for (const [file, content, place] of cases) {
    const { code, message } = await refusalOf({ [file]: content });
    assert.is(code, 'MVC_INVALID_MESSAGES');
    assert.match(message, `messages/${file}`);
    assert.match(message, place);
  }
});

test.run();
