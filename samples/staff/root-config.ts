import { ComponentScan, Configuration, Import } from 'hono-webmvc';
import * as services from './services/index.js';
import { SessionConfig } from './session-config.js';
import * as storage from './storage/index.js';

/** What the pages and the API share. */
@Configuration()
@Import(SessionConfig)
@ComponentScan([storage, services])
export class RootConfig {}
