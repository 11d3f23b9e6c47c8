import { createApp } from 'hono-webmvc';
import { AppInitializer } from './initializer.js';

// The project's folder holds views/ and public/, whether this runs from src/ or from dist/.
export default createApp(AppInitializer, { root: new URL('..', import.meta.url) });
