import { createApp } from 'hono-webmvc';
import { HelloInitializer } from './app.js';
// Written by: webmvc embed views public
import resources from './resources.gen.js';

export default createApp(HelloInitializer, { resources });
