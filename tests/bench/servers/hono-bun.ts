import { serveStatic } from 'hono/bun';
import { app } from '../apps/hono.js';
import { HOST, PORT, ROOT } from '../apps/shared.js';

app.get('/assets/*', serveStatic({ root: `${ROOT}/public` }));
Bun.serve({ fetch: app.fetch, port: PORT, hostname: HOST });
