import { createApp } from 'hono-webmvc';
import { serve } from 'hono-webmvc/node';
import { HelloInitializer } from './app.js';

await serve(createApp(HelloInitializer, { root: new URL('.', import.meta.url) }));
