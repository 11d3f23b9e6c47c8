import { serve } from 'hono-webmvc/node';
import app from './app.js';

await serve(app);
