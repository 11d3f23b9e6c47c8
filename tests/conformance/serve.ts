import { serve } from 'hono-webmvc/node';
import { createFixture } from './fixture/app.js';

await serve(createFixture({ root: new URL('.', import.meta.url) }), { hostname: '127.0.0.1' });
