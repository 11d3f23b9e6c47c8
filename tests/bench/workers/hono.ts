import sheet from '../.build/root/public/assets/site.css';
import { app } from '../apps/hono.js';

const bytes = new TextEncoder().encode(sheet);

export default app.get('/assets/site.css', (c) => c.body(bytes, 200, { 'content-type': 'text/css; charset=utf-8' }));
