import { serve } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import { app } from '../apps/hono.js';
import { HOST, PORT, ROOT } from '../apps/shared.js';

app.get('/assets/*', serveStatic({ root: `${ROOT}/public` }));
serve({ fetch: app.fetch, port: PORT, hostname: HOST });
