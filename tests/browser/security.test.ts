import { Hono } from 'hono';
import { html } from 'hono/html';
import { secureHeaders } from 'hono/secure-headers';
import { Controller, GetMapping, PostMapping } from 'hono-webmvc';
import { serve } from 'hono-webmvc/node';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { securedApp, usualRules } from '../security/secured-app.js';
import { appOf } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { launchChromium } from './chromium.js';

const bank = { transfers: 0 };

@Controller()
class Account {
  @GetMapping('/account')
  show() {
    return 'account';
  }

  @PostMapping('/transfer')
  transfer() {
    bank.transfers++;
    return 'redirect:/account';
  }
}

const root = folderWith({
  'views/account.eta': `<h1>The savings of <%= it.principal.name %></h1>
    <form method="post" action="/transfer"><button>Transfer</button></form>
    <form method="post" action="/logout"><button>Sign out</button></form>`,
});

const listen = (app) => serve(app, { port: 0, hostname: '127.0.0.1', handleSignals: false, shutdownTimeout: 500 });
const server = await listen(securedApp(usualRules, { root, web: [Account], filters: [secureHeaders()] }));
const at = (path: string) => new URL(path, server.url).href;

// Another port is another origin of the same site, so the browser sends the session's cookie along.
const lure = new Hono().get('/', (c) =>
  c.html(html`<form method="post" action="${at('/transfer')}"><button>Win</button></form>`),
);
const otherSite = await listen(
  appOf({ onStartup: (context) => context.addServlet('lure', lure).addMapping('/lure/*') }),
);

const browser = await launchChromium();
const page = await browser.newPage();
const heading = () => page.locator('h1').innerText();

/** Gives the response to the form that the button sends. */
async function press(name: string) {
  const [response] = await Promise.all([
    page.waitForResponse((answer) => answer.request().method() === 'POST'),
    page.waitForEvent('load'),
    page.getByRole('button', { name }).click(),
  ]);
  return response;
}

async function signIn(password: string) {
  await page.getByLabel('Name').fill('ada');
  await page.getByLabel('Password').fill(password);
  await press('Sign in');
}

test('a visitor signs in, at the second try, and is taken to the page that they wanted', async () => {
  await page.goto(at('/account?tab=savings'));
  assert.is(page.url(), at('/login'));
  await signIn('wrong');
  assert.match(await page.getByRole('alert').innerText(), 'is wrong');
  await signIn('secret');
  assert.equal([page.url(), await heading()], [at('/account?tab=savings'), 'The savings of ada']);
});

test("the app's own form is taken, and that of another origin is refused though it has the cookie", async () => {
  await press('Transfer');
  assert.is(bank.transfers, 1);
  await page.goto(new URL('/lure/', otherSite.url).href);
  const refused = await press('Win');
  assert.match(await refused.request().headerValue('cookie'), 'SESSION=');
  assert.equal([refused.status(), bank.transfers], [403, 1]);
});

test('a form from another site altogether is refused', async () => {
  await page.goto(`data:text/html,<form method="post" action="${at('/transfer')}"><button>Win</button></form>`);
  assert.equal([(await press('Win')).status(), bank.transfers], [403, 1]);
});

test('after signing out, Back does not show the page again', async () => {
  await page.goto(at('/account'));
  await press('Sign out');
  assert.match(await page.getByRole('status').innerText(), 'signed out');
  await page.goBack();
  assert.equal([page.url(), await heading()], [at('/login'), 'Sign in']);
});

test.after(() => Promise.all([browser.close(), server.close(), otherSite.close()]));

test.run();
