// The fixtures stand for sessions that are out in the world. Never write them again: a new format gets new files.
import { readFileSync } from 'node:fs';
import { GetMapping, LocaleResolver, Model, RestController, SessionLocaleResolver, SessionStore } from 'hono-webmvc';
import * as assert from 'uvu/assert';
import { withClock } from '../support/clock.js';
import { clientOf, startSessionApp } from './session-app.js';

class Cart {
  items = [];
}

@RestController()
class DoneController {
  @GetMapping('/done', Model, Intl.Locale)
  done(model, locale) {
    return `${model.getAttribute('notice')} in ${locale}`;
  }
}

export function readFixture(name: string) {
  return JSON.parse(readFileSync(new URL(`../fixtures/sessions/${name}`, import.meta.url), 'utf8'));
}

/** Checks all that a fixture holds, with the clock at the time when it was saved. */
export function assertStoredSession(store, { id, cookie, savedAt }) {
  return withClock(async () => {
    const app = await startSessionApp(undefined, {
      web: [DoneController],
      overrides: [
        [SessionStore, store],
        [LocaleResolver, new SessionLocaleResolver()],
      ],
      onStartup: (servletContext) => servletContext.addSessionClass('Cart', Cart),
    });
    const client = clientOf(app, new Map([['SESSION', cookie]]));
    assert.equal(await client.read((session) => [session.id, session.creationTime, session.maxInactiveInterval]), [
      id,
      Date.parse(savedAt),
      1800,
    ]);
    assert.equal(await client.get('user'), {
      name: '示例',
      since: new Date(0),
      roles: new Set(['admin']),
      points: 10n,
    });
    assert.equal(await client.get('cart'), Object.assign(new Cart(), { items: ['tea'] }));
    assert.is(await client.text('/done?id=7'), 'Saved in de-AT');
  }, Date.parse(savedAt));
}
