import { createApp } from 'hono-webmvc';
import { NotesInitializer } from './notes-initializer.js';
// Written by: webmvc embed views public
import resources from './resources.gen.js';

export default createApp(NotesInitializer, { resources });
