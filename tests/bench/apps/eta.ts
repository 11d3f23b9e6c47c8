// The pages and the sessions of the servers that we compare with.
import { Eta } from 'eta/core';
import messages from '../messages/en.json';
import layout from '../views/layout.eta';
import page from '../views/page.eta';
import site from '../views/site.eta';
import { rows, visitor } from './shared.js';

const eta = new Eta({ cache: true });
eta.loadTemplate('@layout', layout);
eta.loadTemplate('@page', page);
eta.loadTemplate('@site', `<% const { url, t } = it; %>${site.replace("'/layout'", "'@layout'")}`);

const url = (template, { id }) => template.replace('{id}', encodeURIComponent(id));
const t = (code, { id }) => messages[code].replace('{id}', id);

export const renderPage = () => eta.render('@page', { title: 'Rows', rows });
export const renderSite = (user) => eta.render('@site', { title: 'Rows', rows, user, url, t });

export const sessions = new Map();

/** Starts a session, and gives its cookie. */
export function signIn() {
  const id = crypto.randomUUID();
  sessions.set(id, { user: visitor() });
  return `SESSION=${id}`;
}
