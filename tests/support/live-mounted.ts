// live-app.ts inside another Hono app, whose middleware changes the response.
import { Hono } from 'hono';
import app from './live-app.js';

const parent = new Hono().use(async (c, next) => {
  await next();
  c.header('x-parent', 'passed');
});

export default Object.assign(parent.route('/', app), { websocket: app.websocket });
