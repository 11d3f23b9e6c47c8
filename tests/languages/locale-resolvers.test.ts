import {
  AcceptHeaderLocaleResolver,
  Controller,
  CookieLocaleResolver,
  LocaleChangeInterceptor,
  LocaleResolver,
  RequestMapping,
  SessionLocaleResolver,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp, startupErrorOf } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { visitorOf } from '../support/visitor.js';

@Controller()
class PageController {
  @RequestMapping(['/', '/sorry'], Intl.Locale)
  page(locale) {
    return { argument: locale };
  }

  @RequestMapping('/alias')
  alias() {
    return 'forward:/';
  }
}

const TEMPLATE = `<%= String(locale) === String(it.argument) ? locale : 'the handler and the view disagree' %>`;
const root = folderWith({ 'views/index.eta': TEMPLATE, 'views/sorry.eta': TEMPLATE });

function partsFor(resolver?, interceptor?) {
  return {
    root,
    web: [PageController],
    overrides: resolver && [[LocaleResolver, resolver]],
    hooks: interceptor && { addInterceptors: (registry) => void registry.addInterceptor(interceptor) },
    onStartup: (servletContext) => servletContext.addErrorPage(400, '/sorry'),
  };
}

const visit = async (resolver?, interceptor?) => visitorOf(await startApp(partsFor(resolver, interceptor)));
const speaking = (languages: string) => ({ headers: { 'accept-language': languages } });

async function assertChoices(resolver, choices: Record<string, string>) {
  const visitor = await visit(resolver);
  for (const [header, locale] of Object.entries(choices))
    assert.is(await visitor.text('/', speaking(header)), locale, header);
}

test('by default the locale is the best of Accept-Language, or else English', () =>
  assertChoices(undefined, {
    'de-AT,de;q=0.9': 'de-AT',
    'fr;q=0.2, DE-at ; Q=0.8': 'de-AT',
    'de;q=0, fr': 'fr',
    zh_CN: 'zh-CN',
    '*, not a tag, fr;q=0.1': 'fr',
    '*': 'en',
    ';;,': 'en',
    '': 'en',
  }));

test('a page says its language, and that it varies by the header', async () => {
  const { headers } = await (await visit()).request('/', speaking('de-AT'));
  assert.equal([headers.get('content-language'), headers.get('vary')], ['de-AT', 'Accept-Language']);
});

test('with supported locales, a listed region beats its bare language, and the default takes the rest', () =>
  assertChoices(new AcceptHeaderLocaleResolver().setSupportedLocales('en', 'de', 'de-CH').setDefaultLocale('de'), {
    'en-GB': 'en',
    'ja, de-AT;q=0.5, en;q=0.4': 'de',
    'de-AT, de-CH;q=0.5': 'de-CH',
    ja: 'de',
  }));

test('a supported locale is found with or without its script, and a bare language takes a region', () =>
  assertChoices(new AcceptHeaderLocaleResolver().setSupportedLocales('en', 'zh-CN', 'zh-Hant', 'zh-HK', 'pt-BR'), {
    'zh-Hans-CN': 'zh-CN',
    'zh-TW': 'zh-Hant',
    'zh-Hant-HK': 'zh-HK',
    pt: 'pt-BR',
    'pt-PT': 'en',
    'zh-MO,zh': 'zh-Hant',
    ja: 'en',
  }));

test('a bare language takes the supported locale that is closest to the tags before it', () =>
  assertChoices(
    new AcceptHeaderLocaleResolver().setSupportedLocales(
      'de-DE',
      'en-GB',
      'en-US',
      'es-ES',
      'es-419',
      'fr-CA',
      'fr-FR',
    ),
    {
      en: 'en-US',
      'en-AU,en': 'en-GB',
      'en-CA,en': 'en-US',
      'en,en-GB;q=0.5': 'en-GB',
      'es-MX,es,en-US;q=0.1': 'es-419',
      'fr-BE,fr': 'fr-FR',
      'en-AU': 'de-DE',
    },
  ));

test('without supported locales, a language that has messages beats one that has none', async () => {
  const root = folderWith({
    'views/index.eta': `<%= locale %> <%= t('a') %>`,
    'messages/messages_fr.properties': 'a=oui',
    'messages/messages.properties': 'a=yes',
  });
  const visitor = visitorOf(await startApp({ root, web: [PageController] }));
  const choices = {
    'br,fr;q=0.9': 'fr oui',
    'br,fr-CA': 'fr-CA oui',
    'en-GB,fr': 'en-GB yes',
    'br,en,fr': 'br yes',
    br: 'br yes',
  };
  for (const [header, expected] of Object.entries(choices))
    assert.is(await visitor.text('/', speaking(header)), expected);
});

for (const Resolver of [CookieLocaleResolver, SessionLocaleResolver]) {
  const { name } = Resolver;
  const start = (resolver = new Resolver()) => visit(resolver, new LocaleChangeInterceptor());

  test(`${name} follows the header, and sets no cookie, until a choice is made`, async () => {
    const visitor = await start();
    assert.is(await visitor.text('/', speaking('fr')), 'fr');
    assert.is(visitor.cookies.size, 0);
    assert.is(await (await start(new Resolver().setDefaultLocale('de'))).text('/', speaking('fr')), 'de');
  });

  test(`${name} applies a choice at once, remembers it, and forgets it for an empty value`, async () => {
    const visitor = await start();
    const shown = [];
    for (const path of ['/?locale=zh_CN', '/', '/alias?locale=de', '/', '/?locale=', '/']) {
      shown.push(await visitor.text(path, speaking('fr')));
    }
    assert.equal(shown, ['zh-CN', 'zh-CN', 'de', 'de', 'fr', 'fr']);
  });

  test(`${name} takes a choice from a form, and its pages vary by cookie`, async () => {
    const response = await (await start()).post('/', { locale: 'de' });
    assert.equal([await response.text(), response.headers.get('vary')], ['de', 'Cookie']);
  });

  test(`${name} passes over a choice that is not supported`, async () => {
    const visitor = await start(new Resolver().setSupportedLocales(['en', 'de']));
    assert.equal([await visitor.text('/?locale=de-AT'), await visitor.text('/?locale=ja')], ['de', 'de']);
  });
}

test('the cookie has the name and options that it is given, and a spoiled one is ignored', async () => {
  const visitor = await visit(new CookieLocaleResolver('lang', { maxAge: 60 }), new LocaleChangeInterceptor('l'));
  const { headers } = await visitor.request('/?l=de&locale=fr');
  assert.is(headers.get('set-cookie'), 'lang=de; Max-Age=60; Path=/; SameSite=Lax');
  visitor.cookies.set('lang', '%3Cscript%3E');
  assert.is(await visitor.text('/', speaking('fr')), 'fr');
});

test('a value that is no language tag is a 400 with its error page, unless it is to be ignored', async () => {
  const strict = await visit(new CookieLocaleResolver(), new LocaleChangeInterceptor());
  const lenient = await visit(new CookieLocaleResolver(), new LocaleChangeInterceptor().setIgnoreInvalidLocale(true));
  for (const value of ['../../x', 'de%0D%0Ax:y', 'a'.repeat(100)]) {
    const response = await strict.request(`/?locale=${value}`);
    assert.equal([response.status, await response.text()], [400, 'en']);
    assert.is((await lenient.request(`/?locale=${value}`)).status, 200);
  }
  assert.is(strict.cookies.size + lenient.cookies.size, 0);
});

test('a resolver of your own may be async', async () => {
  const visitor = await visit({ resolveLocale: async (request) => new Intl.Locale(request.getHeader('x-locale')) });
  assert.is(await visitor.text('/', { headers: { 'x-locale': 'sv' } }), 'sv');
});

test('the interceptor needs a resolver that can remember', async () => {
  for (const resolver of [undefined, new AcceptHeaderLocaleResolver()]) {
    assert.match(
      (await startupErrorOf(partsFor(resolver, new LocaleChangeInterceptor()))).message,
      'CookieLocaleResolver',
    );
  }
});

test('a configured locale that is none is refused', () => {
  assert.throws(() => new CookieLocaleResolver().setDefaultLocale('not a tag'), /"not a tag" is not a locale/);
});

test.run();
