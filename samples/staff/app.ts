import { type AppOptions, createApp, type WebApplication } from 'hono-webmvc';
import { ApiInitializer } from './api/api-initializer.js';
import { PagesInitializer } from './pages/pages-initializer.js';
import { RemoteInitializer } from './remote/remote-initializer.js';
import { SecurityInitializer } from './security-initializer.js';

/** Tests call this with their own settings and beans. */
export function createStaffApp(options: AppOptions = {}): WebApplication {
  return createApp([PagesInitializer, ApiInitializer, RemoteInitializer, SecurityInitializer], {
    root: new URL('.', import.meta.url),
    ...options,
  });
}

export default createStaffApp();
