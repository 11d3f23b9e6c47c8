import { createApp } from 'hono-webmvc';
import { HOST, PORT, ROOT } from '../apps/shared.js';
import { BenchInitializer } from '../apps/webmvc.js';

Bun.serve({ fetch: createApp(BenchInitializer, { root: ROOT }).fetch, port: PORT, hostname: HOST });
