import { Hono } from 'hono';
import { createApp } from 'hono-webmvc';
import { serve } from 'hono-webmvc/node';
import { HOST, PORT, ROOT, SETTINGS } from '../apps/shared.js';
import { BenchInitializer } from '../apps/webmvc.js';

const began = performance.now();
const app = createApp(BenchInitializer, { root: ROOT });
await app.start();
const startTime = performance.now() - began;
await serve(SETTINGS.MOUNTED ? new Hono().route('/', app) : app, { port: PORT, hostname: HOST });
console.log(`start ${startTime}`);
