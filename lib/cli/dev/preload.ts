// Loaded before the server by `webmvc dev`. It adapts the process from outside, so no app has any of this in it.
import process from 'node:process';
import { reloadBrowsers } from './browser-reload.js';
import { keepSessions } from './lasting-sessions.js';
import { DEV_SETTINGS, type DevSettings } from './settings.js';

const given = process.env[DEV_SETTINGS];
// The server's own child processes and threads inherit the preload, and are to run without it.
delete process.env[DEV_SETTINGS];

if (given && process.env.NODE_ENV !== 'production') {
  const { framework, pageFolders, sessionFolder }: DevSettings = JSON.parse(given);
  process.env.NODE_ENV ??= 'development';
  reloadBrowsers(pageFolders);
  if (framework) keepSessions((await import(framework)).MemorySessionStore.prototype, sessionFolder);
}
