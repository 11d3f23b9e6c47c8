import { createApp } from 'hono-webmvc';
// Written by "npm run embed", since a Worker can neither read files nor compile templates.
import resources from '../resources.gen.js';
import { AppInitializer } from './initializer.js';

export default createApp(AppInitializer, { resources });
