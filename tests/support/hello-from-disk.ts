import process from 'node:process';
import { createApp } from 'hono-webmvc';
import { HelloInitializer } from '../../samples/hello/app.js';

export default createApp(HelloInitializer, { root: process.env.APP_ROOT });
